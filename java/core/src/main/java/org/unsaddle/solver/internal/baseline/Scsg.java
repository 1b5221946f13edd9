package org.unsaddle.solver.internal.baseline;

import java.util.function.DoubleSupplier;
import org.unsaddle.solver.internal.run.Ending;
import org.unsaddle.solver.internal.run.Run;
import org.unsaddle.solver.internal.stochastic.BatchSize;
import org.unsaddle.solver.internal.stochastic.Method;
import org.unsaddle.solver.internal.stochastic.VarianceReduction;

/**
 * SCSG: Lei, Ju, Chen and Jordan, "Non-convex finite-sum optimization via SCSG methods". An epoch
 * starts from the mean gradient of B samples and takes a geometric number of SVRG steps.
 *
 * <p>Departures: it returns the first snapshot whose gradient is small, not a random iterate; the
 * step is a proximal one; and in the metric an epoch has the mean length B/(2b), at least 8, of
 * which only half is geometric, and its steps taper.
 */
public class Scsg extends Method {
  private final VarianceReduction estimator;
  private long bigBatch;
  private long b;
  private double meanLength;
  private double eta;

  /** Prepares a run from {@code start}. */
  public Scsg(Run run, double[] start) {
    this(run, start, BatchSize.ONLINE);
  }

  public Scsg(Run run, double[] start, double multiple) {
    super(run, start, multiple);
    estimator = new VarianceReduction(this);
  }

  @Override
  protected Ending descend(double[] x) {
    while (snapshot(x)) {
      if (snapshot.isStationary()) {
        return Ending.CONVERGED;
      }
      epoch(x);
    }
    return safeguard.ending();
  }

  /** One epoch from the snapshot. */
  public final void epoch(double[] x) {
    // A very short epoch would waste its snapshot, and the metric would learn nothing from it.
    long fixed = isPlain() ? 0 : (long) (meanLength / 2);
    estimator.epoch(x, fixed + estimator.geometricLength(meanLength - fixed), b, eta);
  }

  @Override
  protected void choose() {
    bigBatch = batchSize.get();
    DoubleSupplier paper = () -> Math.min(bigBatch, paperMiniBatch());
    b = Math.min(bigBatch, parameters.count("mini-batch", paper, batchSize::miniBatch));
    meanLength = batchSize.steps(b);
    eta =
        stepRule.size(
            () -> paperShare() * Math.pow((double) b / bigBatch, 2.0 / 3) / smoothness(),
            meanLength);
  }

  /** The theorem's b. */
  protected double paperMiniBatch() {
    return 1;
  }

  /** The theorem's η, in units of (b/B)^(2/3)/L. */
  protected double paperShare() {
    return 1.0 / 6;
  }

  @Override
  protected double work() {
    return 3 * descentSteps() * Math.cbrt((double) b / bigBatch) * bigBatch / paperShare();
  }

  private double smoothness() {
    return constants.smoothness();
  }
}
