package org.unsaddle.formula.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.unsaddle.formula.internal.graph.Data;
import org.unsaddle.formula.internal.graph.Graphs;
import org.unsaddle.formula.internal.graph.Node;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.rows.RowKernels;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.Traits;

/**
 * Preconditioners for a formula whose large unknowns all multiply dense data. For A·W the Hessian
 * in W is near G ⊗ C plus the penalty's diagonal, where G is the mean of aaᵀ over the rows and C is
 * the mean curvature of a term in its row of A·W. G is formed once; C is measured by products on a
 * sample. A small unknown, such as a bias, is the case of G = 1.
 */
final class Whitening implements AutoCloseable {
  /** Up to this many unknowns in all, solvers do better to form the Hessian. */
  private static final int FORMED = 100;

  private static final int WIDEST = 64;
  private static final long MOST_FACTOR_ENTRIES = 1 << 24;
  private static final int ROWS_PER_COLUMN = 20;
  private static final int PROBED_ROWS = 4000;

  /** An unknown of d × k entries at some offset in x, and the data that it multiplies. */
  private record Block(int offset, int d, int k, @Nullable RowMatrix data) {}

  private final Engine engine;
  private final List<Block> blocks;
  private final int terms;
  private final List<Matrix> grams = new ArrayList<>();

  /** For each block, a random u with uᵀGu near 1 that has no preferred direction in the data. */
  private final List<double[]> probes = new ArrayList<>();

  private final Batch sample;

  private Whitening(Engine engine, List<Block> blocks, int terms) {
    this.engine = engine;
    this.blocks = blocks;
    this.terms = terms;
    sample = new Batch(terms, engine);
  }

  /** Returns null if the formula is not of this form. */
  static @Nullable Whitening of(Engine engine, Node value, List<Node> variables, int terms) {
    Map<Node, RowMatrix> multiplied = new HashMap<>();
    for (Node node : Graphs.order(List.of(value))) {
      Data.noteFactor(node, multiplied);
    }
    List<Block> blocks = new ArrayList<>();
    int offset = 0;
    long entries = 0;
    boolean any = false;
    for (Node variable : variables) {
      RowMatrix rows = multiplied.get(variable);
      RowMatrix data = rows == null || rows.rows() != terms ? null : rows;
      int size = (int) variable.shape().size();
      int d = data == null ? 1 : data.columns();
      blocks.add(new Block(offset, d, size / d, data));
      offset += size;
      entries += (long) size * d;
      any |= data != null;
      if (size / d > WIDEST || entries > MOST_FACTOR_ENTRIES) {
        return null;
      }
    }
    return any && offset > FORMED ? new Whitening(engine, blocks, terms) : null;
  }

  /** Rough nanoseconds for {@link #at}, given those of a full Hessian product. */
  double cost(double productCost) {
    double cost = 0;
    for (Block block : blocks) {
      double factor = Math.pow(block.d, 3) / 3 * Traits.blocked(engine);
      cost += block.k * (factor + productCost * Math.min(1, (double) PROBED_ROWS / terms));
    }
    return cost;
  }

  /** As {@link Oracle#preconditioner}. */
  @Nullable Preconditioner at(Oracle oracle, double[] x, double shift, long seed) {
    if (grams.isEmpty()) {
      prepare(new SplittableRandom(seed));
    }
    // A batch of no terms leaves the penalty alone.
    Batch none = new Batch(terms).set(new int[0], 0, 0);
    double[] v = new double[x.length];
    double[] diagonal = new double[x.length];
    Arrays.fill(v, 1);
    oracle.hessianProduct(none, x, v, diagonal);
    Arrays.setAll(diagonal, j -> Math.max(0, diagonal[j]) + shift);
    Blocks result = new Blocks(new ArrayList<>());
    for (int b = 0; b < blocks.size(); b++) {
      double[][] c = curvature(oracle, x, blocks.get(b), probes.get(b), none);
      Preconditioner factor =
          KroneckerFactor.of(engine, blocks.get(b).offset, grams.get(b), c, diagonal);
      if (factor == null) {
        result.close();
        return null;
      }
      result.parts.add(factor);
    }
    return result;
  }

  /** C, from the terms' Hessian times u·eⱼᵀ for each column j. */
  private double[][] curvature(Oracle oracle, double[] x, Block block, double[] u, Batch none) {
    double[][] c = new double[block.k][block.k];
    double[] v = new double[x.length];
    double[] product = new double[x.length];
    double[] penalty = new double[x.length];
    for (int j = 0; j < block.k; j++) {
      Arrays.fill(v, 0);
      for (int i = 0; i < block.d; i++) {
        v[block.offset + i * block.k + j] = u[i];
      }
      oracle.hessianProduct(sample, x, v, product);
      oracle.hessianProduct(none, x, v, penalty);
      Vectors.axpy(-1, penalty, product);
      for (int entry = 0; entry < block.d * block.k; entry++) {
        c[j][entry % block.k] += u[entry / block.k] * product[block.offset + entry];
      }
    }
    return c;
  }

  private void prepare(SplittableRandom random) {
    long seed = random.nextLong();
    sample.draw(new SplittableRandom(seed), PROBED_ROWS);
    for (Block block : blocks) {
      double[] u = new double[block.d];
      Matrix gram = engine.matrix(block.d, block.d);
      if (block.data == null) {
        gram.set(0, 0, 1);
        u[0] = 1;
      } else {
        // The same seed gives a longer sample that starts with the probed one.
        long rows = Math.max(PROBED_ROWS, ROWS_PER_COLUMN * block.d);
        formGram(block.data, new Batch(terms, engine).draw(new SplittableRandom(seed), rows), gram);
        Vectors.randomUnit(random, u);
        try (Matrix factor = gram.copy()) {
          if (factor.cholesky()) {
            factor.solveUpper(u);
          }
        }
      }
      grams.add(gram);
      probes.add(u);
    }
  }

  /** The mean of aaᵀ over a sample, with the diagonal topped up where that missed a column. */
  private void formGram(RowMatrix data, Batch rows, Matrix gram) {
    RowKernels kernels = new RowKernels(engine, data);
    kernels.gram(null, false, rows.isAll() ? null : rows.indices(), rows.count(), gram);
    gram.scale(1.0 / rows.count());
    double[] weights = new double[terms];
    double[] squares = new double[data.columns()];
    Arrays.fill(weights, 1.0 / terms);
    kernels.columnSquares(weights, false, null, terms, squares);
    double largest = Vectors.maxAbs(squares);
    for (int j = 0; j < squares.length; j++) {
      double sampled = gram.get(j, j);
      double entry = sampled > squares[j] / 2 ? sampled : squares[j];
      gram.set(j, j, entry > 0 ? entry * (1 + 1e-9) : 1e-9 * largest);
    }
  }

  @Override
  public void close() {
    grams.forEach(Matrix::close);
  }

  /** Each part acts on its own entries. */
  private record Blocks(List<Preconditioner> parts) implements Preconditioner {
    @Override
    public void solveLower(double[] v) {
      parts.forEach(part -> part.solveLower(v));
    }

    @Override
    public void solveUpper(double[] v) {
      parts.forEach(part -> part.solveUpper(v));
    }

    @Override
    public double solveCost() {
      return parts.stream().mapToDouble(Preconditioner::solveCost).sum();
    }

    @Override
    public void close() {
      parts.forEach(Preconditioner::close);
    }
  }
}
