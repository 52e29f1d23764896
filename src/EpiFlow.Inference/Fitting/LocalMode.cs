using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Inference.Fitting;

/// <summary>Where Fisher scoring ended.</summary>
/// <param name="Free">The point, in free coordinates.</param>
/// <param name="Cost">Minus the log posterior, up to a constant.</param>
/// <param name="Shortfall">The gain that one more full step promises: half the squared Newton decrement.</param>
/// <param name="Spread">A square root of the inverse curvature: it maps standard normal numbers to typical steps from the point.</param>
internal sealed record LocalMode(double[] Free, double Cost, double Shortfall, Matrix<double> Spread);
