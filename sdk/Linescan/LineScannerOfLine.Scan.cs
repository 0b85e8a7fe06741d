using Linescan.Programs;
using Linescan.Reading;

namespace Linescan;

public abstract partial class LineScanner<TLine>
{
    /// <summary>One loop over lines. It starts a new run whenever the settings have changed.</summary>
    internal sealed class Scan(LineScanner<TLine> owner, LineProgram? standIn, CancellationToken cancellation)
        : IDisposable
    {
        private readonly CancellationTokenSource _stop = CancellationTokenSource.CreateLinkedTokenSource(
            cancellation,
            owner._disposal.Token
        );
        private readonly TLine _line = new();
        private ScanRun? _run;
        private LineProgram? _started;
        private long _number;
        private Action<CancellationToken>? _readLine;
        private bool _ended;

        public bool Holds(long number) =>
            _run is { } run && ReferenceEquals(_started, owner.Program) && run.Holds(number);

        public Task<TLine> ReadAsync(long number) => Task.Run(() => Read(number), CancellationToken.None);

        public TLine Read(long number)
        {
            _number = number;
            Guarded(
                _readLine ??= token =>
                {
                    do
                    {
                        CurrentRun(_number).Read(_number, _line, token);
                    } while (!ReferenceEquals(_started, owner.Program));
                }
            );
            return _line;
        }

        public void Guarded(Action<CancellationToken> work)
        {
            lock (owner._reading)
            {
                if (_ended && !owner._disposal.IsCancellationRequested)
                {
                    throw new InvalidOperationException(
                        "This loop over lines has ended, because another one was started. A driver runs one at a time."
                    );
                }

                try
                {
                    ObjectDisposedException.ThrowIf(owner._disposal.IsCancellationRequested, owner);
                    cancellation.ThrowIfCancellationRequested();
                    work(_stop.Token);
                }
                catch (Exception failure)
                {
                    Dispose();
                    owner.TurnAccessoriesOff();
                    if (failure is OperationCanceledException)
                    {
                        cancellation.ThrowIfCancellationRequested();
                        ObjectDisposedException.ThrowIf(owner._disposal.IsCancellationRequested, owner);
                    }

                    throw;
                }
            }
        }

        public void Dispose()
        {
            lock (owner._reading)
            {
                _ended = true;
                _run?.Dispose();
                _run = null;
                _stop.Dispose();
            }
        }

        private ScanRun CurrentRun(long number)
        {
            if (standIn is not null && _started is not null && !ReferenceEquals(_started, owner.Program))
            {
                throw new InvalidOperationException("A setting changed while the carriage was scanning.");
            }

            if (owner.Current is var state && !ReferenceEquals(_started, state.Program))
            {
                _run?.Dispose();
                _run = null;
                owner.SwitchMode(state, _stop.Token);
                _line.Prepare(standIn ?? state.Program);
                (_run, _started) = (new ScanRun(owner.Host, standIn ?? state.Program, number), state.Program);
            }

            return _run!;
        }
    }
}
