package org.unsaddle.model.internal.complete;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.SchurComplement;

/**
 * The Schur complement on the users or the items, whichever are fewer. No rating joins two users or
 * two items, so N = H + share·M is block diagonal on each side, and the couplings B between the
 * sides are H's own. With N's blocks equal to (1 + share)·LLᵀ, this is I − KᵀK for K = L⁻¹BL⁻ᵀ/(1 +
 * share). A product with it takes each side's ratings once, as one with H does.
 */
final class RatingComplement implements SchurComplement {
  private final RatingKernels kernels;
  private final RatingBlocks blocks;
  private final double[] x;
  private final double[] residuals;
  private final double growth;
  private final Side kept;
  private final Side eliminated;

  /** Some nodes, with a vector over all unknowns that is zero on the other nodes. */
  private record Side(int from, int to, double[] vector) {}

  RatingComplement(RatingKernels kernels, double[] x, double[] residuals, double share) {
    this.kernels = kernels;
    this.x = x;
    this.residuals = residuals;
    growth = 1 + share;
    blocks = kernels.blocks(x, 0, share / growth * RatingBlocks.JITTER);
    RatingGraph graph = kernels.graph();
    Side users = new Side(0, graph.users, new double[x.length]);
    Side items = new Side(graph.users, graph.nodes, new double[x.length]);
    kept = 2L * graph.users < graph.nodes ? users : items;
    eliminated = 2L * graph.users < graph.nodes ? items : users;
  }

  @Override
  public int dimension() {
    return (kept.to - kept.from) * (x.length / kernels.graph().nodes);
  }

  @Override
  public void multiply(double[] v, double[] out) {
    eliminate(v);
    couple(eliminated, kept);
    blocks.solve(true, false, kept.from, kept.to, kept.vector);
    System.arraycopy(kept.vector, kept.from * kernels.rank(), out, 0, factorEntries());
    System.arraycopy(kept.vector, offsetsAt(), out, factorEntries(), out.length - factorEntries());
    Vectors.combine(1, v, -1 / growth / growth, out, out);
  }

  @Override
  public double[] lift(double[] v) {
    eliminate(v);
    double[] z = new double[x.length];
    double root = Math.sqrt(growth);
    Vectors.combine(1 / root, kept.vector, -1 / growth / root, eliminated.vector, z);
    return z;
  }

  /** Leaves y = L⁻ᵀv on the kept side, and (LLᵀ)⁻¹By on the other. */
  private void eliminate(double[] v) {
    System.arraycopy(v, 0, kept.vector, kept.from * kernels.rank(), factorEntries());
    System.arraycopy(v, factorEntries(), kept.vector, offsetsAt(), v.length - factorEntries());
    blocks.solve(false, true, kept.from, kept.to, kept.vector);
    couple(kept, eliminated);
    blocks.solve(true, true, eliminated.from, eliminated.to, eliminated.vector);
  }

  private void couple(Side source, Side target) {
    kernels.cachedProduct(x, residuals, source.vector, target.from, target.to, target.vector);
  }

  private int factorEntries() {
    return (kept.to - kept.from) * kernels.rank();
  }

  /** Where the kept side's offsets begin, or the end of a point that has none. */
  private int offsetsAt() {
    return Math.min(x.length, kernels.graph().nodes * kernels.rank() + kept.from);
  }

  @Override
  public void close() {
    kernels.recycle(blocks);
  }
}
