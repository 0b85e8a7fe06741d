using System.Runtime.ExceptionServices;

namespace Linescan.Imaging;

/// <summary>
/// Writes blocks on a thread of its own, while the caller fills the next ones. Whichever thread has time prepares a
/// block first.
/// </summary>
internal sealed class WriteBehind : IDisposable
{
    private const int Blocks = 8;

    private readonly Stream _stream;
    private readonly Action<byte[]> _prepare;
    private readonly bool[] _isPrepared = new bool[Blocks];
    private readonly byte[][] _blocks;
    private readonly SemaphoreSlim _free = new(Blocks - 1);
    private readonly SemaphoreSlim _filled = new(0);
    private readonly Thread _thread;
    private volatile ExceptionDispatchInfo? _failure;
    private long _sent;
    private bool _stopped;

    public WriteBehind(Stream stream, int blockBytes, Action<byte[]> prepare)
    {
        (_stream, _prepare, _blocks) = (
            stream,
            prepare,
            [.. Enumerable.Range(0, Blocks).Select(_ => new byte[blockBytes])]
        );
        _thread = new Thread(WriteAll) { IsBackground = true, Name = "Linescan writer" };
        _thread.Start();
    }

    /// <summary>The block to fill.</summary>
    public byte[] Block => _blocks[_sent % Blocks];

    /// <summary>Hands the block over. Throws what an earlier write threw.</summary>
    public void Send()
    {
        if (_isPrepared[_sent % Blocks] = _free.CurrentCount < Blocks / 2)
        {
            _prepare(Block);
        }

        Interlocked.Increment(ref _sent);
        _filled.Release();
        _free.Wait();
        _failure?.Throw();
    }

    /// <summary>Waits until all that was sent is written.</summary>
    public void Finish()
    {
        Stop();
        _failure?.Throw();
    }

    public void Dispose()
    {
        Stop();
        _free.Dispose();
        _filled.Dispose();
    }

    private void Stop()
    {
        if (!_stopped)
        {
            _stopped = true;
            _filled.Release();
            _thread.Join();
        }
    }

    private void WriteAll()
    {
        for (long next = 0; _filled.Wait(Timeout.Infinite) && next < Interlocked.Read(ref _sent); next++)
        {
            try
            {
                byte[] block = _blocks[next % Blocks];
                if (!_isPrepared[next % Blocks])
                {
                    _prepare(block);
                }

                _stream.Write(_failure is null ? block : []);
            }
            catch (Exception failure)
            {
                _failure = ExceptionDispatchInfo.Capture(failure);
            }

            _free.Release();
        }
    }
}
