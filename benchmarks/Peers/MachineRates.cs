namespace StochasticGames.Benchmarks.Peers;

/// <summary>What plain C reaches in a second on this machine, as machine.c measures it.</summary>
/// <param name="Triad">Bytes in STREAM's triad.</param>
/// <param name="Gather">Bytes in a sparse product with scattered columns.</param>
/// <param name="MultiplyAdds">Fused multiply-adds.</param>
/// <param name="FreshBytes">Bytes of memory that is touched for the first time.</param>
internal sealed record MachineRates(double Triad, double Gather, double MultiplyAdds, double FreshBytes);
