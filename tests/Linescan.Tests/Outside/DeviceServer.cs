using System.Net.Sockets;
using System.Runtime.InteropServices;

namespace Linescan.Tests.Outside;

/// <summary>
/// Serves an emulated device to tests/outside/preload.c, one open file at a time. A connection opens with a path, and
/// is answered with a result.
/// Each ioctl then brings its request, its argument and the buffers that the argument points to, and takes back a
/// result, the time and what the device filled.
/// </summary>
internal sealed unsafe class DeviceServer : IDisposable
{
    private const uint ReadsBack = 1u << 31;

    private readonly Socket _listener = new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _serving;

    /// <param name="socketPath">Where to listen.</param>
    /// <param name="device">Answers the calls.</param>
    public DeviceServer(string socketPath, ServedDevice device)
    {
        _listener.Bind(new UnixDomainSocketEndPoint(socketPath));
        _listener.Listen();
        _serving = Task.Factory.StartNew(
            () =>
            {
                while (Accept() is { } connection)
                {
                    using var stream = new NetworkStream(connection, ownsSocket: true);
                    Serve(device, stream);
                }
            },
            TaskCreationOptions.LongRunning
        );
    }

    public void Dispose()
    {
        _stop.Cancel();
        _serving.Wait();
        _listener.Dispose();
        _stop.Dispose();
    }

    private static void Serve(ServedDevice device, NetworkStream stream)
    {
        using BinaryReader reader = new(stream);
        using BinaryWriter writer = new(stream);
        int descriptor = device.Open(reader.ReadString());
        writer.Write(descriptor);
        try
        {
            while (true)
            {
                Answer(device, descriptor, reader, writer);
            }
        }
        catch (IOException)
        {
            // The program closed the file, or died.
            device.Close(descriptor);
        }
    }

    private static void Answer(ServedDevice device, int descriptor, BinaryReader reader, BinaryWriter writer)
    {
        var (request, buffers) = (reader.ReadUInt32(), new (byte[] Bytes, bool IsFilled)[reader.ReadInt32()]);
        int size = (int)(request >> 16) & 0x3FFF;
        byte[] argument = new byte[size + 256];
        reader.BaseStream.ReadExactly(argument, 0, size);
        foreach (ref var buffer in buffers.AsSpan())
        {
            int pointerOffset = reader.ReadInt32();
            buffer = (GC.AllocateArray<byte>(reader.ReadInt32(), pinned: true), reader.ReadInt32() != 0);
            reader.BaseStream.ReadExactly(buffer.IsFilled ? [] : buffer.Bytes);
            MemoryMarshal.Write(
                argument.AsSpan(pointerOffset),
                Marshal.UnsafeAddrOfPinnedArrayElement(buffer.Bytes, 0)
            );
        }

        int result;
        fixed (byte* pointer = argument)
        {
            result = device.Ioctl(descriptor, request, (nint)pointer);
        }

        writer.Write(result);
        writer.Write(device.Nanoseconds());
        foreach (var buffer in buffers.Where(buffer => buffer.IsFilled && result >= 0))
        {
            writer.Write(buffer.Bytes);
        }

        writer.Write(argument, 0, result >= 0 && (request & ReadsBack) != 0 ? size : 0);
    }

    private Socket? Accept()
    {
        try
        {
            return _listener.AcceptAsync(_stop.Token).AsTask().GetAwaiter().GetResult();
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }
}
