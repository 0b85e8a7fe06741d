using System.Globalization;
using Linescan.Generators.Analyzers;
using Linescan.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Linescan.Tests.Generators.Describing;

/// <summary>A project and its libraries, each with a rig of one sensor.</summary>
public class SharingTests
{
    private const string Friend = """[assembly: System.Runtime.CompilerServices.InternalsVisibleTo("User")]""";
    private const string NamesTheTypes = """
        using Linescan.Drivers;
        class User
        {
            /// <summary>Gives an <see cref="ILX511Mode"/>.</summary>
            ILX511Mode Mode(Gauge gauge) => gauge.Mode;
            int Width(Gauge gauge) => ILX511.PixelsPerLine(gauge.Mode) + ILX511.Pins.ROG;
        }
        """;

    private const string PassesTheMode =
        NamesTheTypes + " class Both { void Copy(Gauge to, Probe from) => to.Mode = from.Mode; }";

    private static readonly string Rig = TestRigs.Extending("ilx511-pi5", "");
    private static readonly Lazy<MetadataReference> PublicLibrary = new(() => Library("Probes"));

    [Theory]
    [InlineData("public")]
    [InlineData("internal")]
    public async Task A_librarys_types_are_used_in_place_of_new_ones(string visibility)
    {
        var run = Project(PassesTheMode, visibility).WithLibraries(PublicLibrary.Value);
        await AssertClean(run, ownTypes: []);
        Assert.Empty(Notes(run));
    }

    [Fact]
    public async Task A_library_that_shares_can_be_shared_with_in_turn()
    {
        var middle = GeneratorRun.Of("", ("/m/meter.rig.json", Rig)).WithLibraries(PublicLibrary.Value).Build("Meters");
        await AssertClean(
            Project(PassesTheMode).WithLibraries(PublicLibrary.Value, MetadataReference.CreateFromImage(middle)),
            ownTypes: []
        );
    }

    [Fact]
    public async Task A_librarys_internal_types_are_none_of_the_projects_business()
    {
        var run = Project(NamesTheTypes).WithLibraries(Library("Probes", "internal"));
        await AssertClean(run, "ILX511", "ILX511Mode");
        Assert.Empty(Notes(run));
    }

    [Fact]
    public async Task A_friend_shares_internal_types_only_if_its_own_are_internal()
    {
        var library = Library("Probes", "internal", Friend);
        await AssertClean(Project(PassesTheMode, "internal").WithLibraries(library), ownTypes: []);

        var run = Project(NamesTheTypes).WithLibraries(library);
        await AssertClean(run, "ILX511", "ILX511Mode");
        Assert.Contains("it is internal", Notes(run)[0], StringComparison.Ordinal);
    }

    [Fact]
    public async Task Two_libraries_with_the_same_types_leave_the_project_its_own()
    {
        var run = Project(NamesTheTypes).WithLibraries(PublicLibrary.Value, Library("Sondes"));
        await AssertClean(run, "ILX511", "ILX511Mode");
        Assert.Contains(
            "Linescan.Drivers.ILX511Mode is also in Probes and Sondes",
            Notes(run)[0],
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_sensor_with_other_facts_keeps_its_class_and_shares_its_modes()
    {
        var run = Project(PassesTheMode, sensorChanges: """ "layout": { "effective": 1024 } """)
            .WithLibraries(PublicLibrary.Value);
        await AssertClean(run, "ILX511");
        Assert.Contains("=> 1024,", run.Source("ILX511"), StringComparison.Ordinal);
        Assert.Contains("it states other facts", Assert.Single(Notes(run)), StringComparison.Ordinal);
    }

    [Fact]
    public Task A_sensor_with_another_description_is_still_shared() =>
        AssertClean(
            Project(PassesTheMode, sensorChanges: """ "description": "Ours" """).WithLibraries(PublicLibrary.Value),
            ownTypes: []
        );

    [Fact]
    public async Task A_sensor_with_other_modes_shares_nothing()
    {
        var run = Project(NamesTheTypes, sensorChanges: """ "modes": { "spare": { "extends": "sample-and-hold" } } """)
            .WithLibraries(PublicLibrary.Value);
        await AssertClean(run, "ILX511", "ILX511Mode");
        Assert.Contains("it has other modes", Notes(run)[0], StringComparison.Ordinal);
    }

    [Fact]
    public Task A_project_that_adds_to_the_sensors_class_gets_the_rest_of_it() =>
        AssertClean(
            Project(
                    PassesTheMode
                        + " namespace Linescan.Drivers { static partial class ILX511 { const int Gate = Pins.ROG; } }"
                )
                .WithLibraries(PublicLibrary.Value),
            "ILX511"
        );

    [Fact]
    public async Task A_rig_with_the_name_of_a_librarys_gives_the_projects_own_driver()
    {
        var run = GeneratorRun
            .Of(
                "class User { int Width(Linescan.Drivers.ProbeLine line) => Linescan.Drivers.Probe.PixelsPerLine; }",
                ("/p/probe.rig.json", Rig)
            )
            .WithLibraries(PublicLibrary.Value);
        await AssertClean(run, ownTypes: []);
        Assert.Contains("Linescan.Drivers.Probe is also in Probes", Notes(run)[0], StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_clash_of_the_users_own_types_is_still_warned_of()
    {
        const string Clashing = "/** <summary>Any.</summary> */ public class Lens { }";
        var run = Project(Clashing + " class User { Lens? Lens => null; }")
            .WithLibraries(Library("Probes", code: Clashing));
        Assert.Equal("CS0436", Assert.Single(await Complaints(run)).Id);
    }

    private static PortableExecutableReference Library(string name, string visibility = "public", string code = "") =>
        MetadataReference.CreateFromImage(
            GeneratorRun
                .Of(code, new() { ["LinescanVisibility"] = visibility }, [("/l/probe.rig.json", Rig)])
                .Build(name)
        );

    private static GeneratorRun Project(string code, string visibility = "public", string? sensorChanges = null)
    {
        (string, string)[] sensor = sensorChanges is null
            ? []
            : [("/p/ILX511.sensor.json", TestRigs.Extending("ILX511", sensorChanges))];
        return GeneratorRun.Of(
            code,
            new() { ["LinescanVisibility"] = visibility },
            [("/p/gauge.rig.json", Rig), .. sensor]
        );
    }

    private static List<string> Notes(GeneratorRun run) =>
        [
            .. run
                .Diagnostics.Where(note => note.Id == "LS9004")
                .Select(note => note.GetMessage(CultureInfo.InvariantCulture)),
        ];

    private static async Task<List<Diagnostic>> Complaints(GeneratorRun run)
    {
        var all = await run.Output.WithAnalyzers([new HiddenTypeSuppressor()]).GetAllDiagnosticsAsync();
        return
        [
            .. all.Where(found =>
                found
                    is { IsSuppressed: false, Severity: >= DiagnosticSeverity.Warning, Id: not ("CS1701" or "CS1702") }
            ),
        ];
    }

    private static async Task AssertClean(GeneratorRun run, params string[] ownTypes)
    {
        Assert.Empty(run.Errors.Concat(await Complaints(run)));
        string[] sensorTypes = ["ILX511", "ILX511Mode"];
        Assert.Equal(
            ownTypes,
            sensorTypes.Where(type => run.Output.Assembly.GetTypeByMetadataName("Linescan.Drivers." + type) is not null)
        );
    }
}
