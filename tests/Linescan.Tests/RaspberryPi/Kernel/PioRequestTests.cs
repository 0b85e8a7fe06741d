using System.Collections.Concurrent;
using Linescan.RaspberryPi.Kernel;
using Linescan.Tests.Simulation.Kernel;
using static Linescan.Tests.RaspberryPi.CountingRig;
using static Linescan.Tests.Simulation.Kernel.KernelHeader;

namespace Linescan.Tests.RaspberryPi.Kernel;

public class PioRequestTests
{
    [Fact]
    public void Every_request_has_the_code_of_the_kernels_header()
    {
        PioRequest[] requests = [.. typeof(PioRequest).GetFields().Select(field => (PioRequest)field.GetValue(null)!)];

        Assert.NotEmpty(requests);
        Assert.All(requests, request => Assert.Equal(Requests[request.Name], request.Code));
    }

    /// <summary>
    /// The bytes are laid out by hand from the header's structs, with a space between fields. Dots stand for an
    /// address.
    /// </summary>
    [SkippableTheory]
    [MemberData(nameof(BothDrains), MemberType = typeof(CountingRig))]
    public void Arguments_are_laid_out_as_the_kernels_structs(bool native)
    {
        var calls = Record("Cyclic", native);

        AssertCalled(calls, SM_CLAIM, "0000");
        AssertCalled(calls, SM_SET_PINS, "0200 0000 04000000 0F000000");
        AssertCalled(calls, SM_SET_PINDIRS, "0200 0000 0F000000 1F000000");
        AssertCalled(calls, GPIO_SET_FUNCTION, "0300 0700");
        AssertCalled(calls, GPIO_SET_INPUT_ENABLED, "0400 0100");
        AssertCalled(calls, ADD_PROGRAM, "0700 0000 5FF0 C9B8 2098 4410 8110 47B0 8610" + new string('0', 25 * 4));
        AssertCalled(calls, SM_INIT, "0200 0000 00000100 00F00100 00000C00 00000000");
        AssertCalled(calls, SM_PUT, "0200 00 00 8D260000");
        AssertCalled(calls, SM_EXEC, "0200 A080 00 00");
        AssertCalled(calls, SM_SET_CONFIG, "0200 0000 00001400 00600000 00000C80 00000054");
        AssertCalled(calls, SM_CONFIG_XFER_V2, "0200 0100 04000000 000A0000 04000000");
        AssertCalled(calls, SM_ENABLE_SYNC, "0400");
        AssertCalled(calls, SM_XFER_DATA32, "0200 0100 000A0000 ................");
        AssertCalled(calls, READ_HW, "080000F0 04000000 ................");
        AssertCalled(calls, WRITE_HW, "080000F0 04000000 ................");
        AssertCalled(calls, SM_SET_ENABLED, "0400 00 00");

        calls = Record("OneShot", native);

        AssertCalled(calls, SM_CONFIG_XFER32, "0200 0100 000A0000 04000000");
        AssertCalled(calls, SM_SET_DMACTRL, "0200 00 00 08010080");
        AssertCalled(calls, SM_XFER_DATA32, "0200 0100 000A0000 0000000000000000");
        Assert.Single(calls[SM_CONFIG_XFER32]);
    }

    private static void AssertCalled(ILookup<uint, string> calls, uint request, string fields) =>
        Assert.Matches($"(?m)^{fields.Replace(" ", "")}$", string.Join('\n', calls[request]));

    /// <summary>Records a short run with one stall on machine 2, so that no field is zero by chance.</summary>
    private static ILookup<uint, string> Record(string generation, bool native)
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        using var rig = new CountingRig(generation, native);
        using var other = new RawFile(rig.Device);
        other.Call(SM_CLAIM, 0b0011);
        rig.Device.Faults.LinkOutages[1] = TimeSpan.FromMilliseconds(5);
        ConcurrentQueue<(uint Request, string Bytes)> calls = [];
        rig.Kernel = new TappedKernel(rig.Device, (request, argument) =>
        {
            calls.Enqueue((request, Convert.ToHexString(argument)));
            return 0;
        });
        using (var run = rig.Start())
        {
            ReadInOrder(run, 2);
        }

        return calls.ToLookup(call => call.Request, call => call.Bytes);
    }
}
