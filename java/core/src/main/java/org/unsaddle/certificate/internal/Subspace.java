package org.unsaddle.certificate.internal;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.FormedMetric;
import org.unsaddle.curvature.internal.LocalCurvature;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.VectorKernels;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.SymmetricOperator;
import org.unsaddle.problem.internal.DiagonalPreconditioner;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.proximal.Tangent;

/**
 * A local model on the directions that move only some unknowns, and stay on the constraint. Its own
 * vectors have one entry for each of those unknowns; what it returns has one for every unknown.
 */
final class Subspace implements AutoCloseable {
  /** So few unknowns are formed by products even if the whole problem is not. */
  private static final int SMALL = 40;

  private static final int MOST_ITERATIONS = 1000;

  /** A step that is going to be tried is solved to this share of its squared residual. */
  private static final double FORCING = 1e-8;

  /**
   * How far below the metric a curvature may lie and still show in the predicted decrease: for a
   * model's own metric, and for any other.
   */
  private static final double OFFERED_SLACK = 1e-3;

  private static final double SLACK = 1e-8;

  /**
   * A minimiser of the model.
   *
   * @param lead the direction in which the model was still falling, or the step itself
   */
  record Solution(double[] step, double decrease, double[] lead) {}

  private final LocalModel model;
  private final int[] free;
  private final double[] scales;
  private final double damping;
  private final Tangent tangent;
  private final boolean everything;
  private final double[] wide;
  private final double[] wideProduct;
  private @Nullable Preconditioner metric;
  private boolean finite = true;

  /** The model plus {@code damping} times the scales, on the unknowns {@code free}, ascending. */
  Subspace(LocalModel model, int[] free, double[] scales, double damping) {
    this.model = model;
    this.free = free;
    this.scales = scales;
    this.damping = damping;
    Point point = model.point();
    everything = free.length == scales.length && point.term().isSeparable();
    wide = new double[everything ? 0 : scales.length];
    wideProduct = new double[wide.length];
    for (int i = 0; i < free.length && !everything; i++) {
      wide[free[i]] = 1 / Math.sqrt(scales[free[i]]);
    }
    tangent = point.term().tangentAt(point.x(), point.gradient(), wide);
  }

  int size() {
    return free.length;
  }

  /** The unknowns that move, ascending; to be read only. */
  int[] unknowns() {
    return free;
  }

  Tangent tangent() {
    return tangent;
  }

  /** The largest scale of a free unknown, or the norm of the metric that stands in for them. */
  double norm() {
    return metric().norm();
  }

  /** The largest error of a free unknown's curvature, relative to its scale. */
  double relativeError() {
    return Vectors.maxAbs(errors());
  }

  /** The same in the problem's units. */
  double absoluteError() {
    double largest = 0;
    for (int j : free) {
      largest = Math.max(largest, model.hessian().error(j) + tangent.error() * scales[j]);
    }
    return largest;
  }

  /** The Hessian of the Lagrangian. Normal directions get their scales, and so never look low. */
  SymmetricOperator operator(boolean quickly) {
    return Hessian.of(size(), (v, out) -> multiply(v, out, quickly));
  }

  /** The same divided by the scales on both sides, with its error. */
  Hessian scaledOperator() {
    Preconditioner diagonal = new DiagonalPreconditioner(narrow(scales));
    double[] errors = errors();
    return new Hessian() {
      @Override
      public int dimension() {
        return size();
      }

      @Override
      public void multiply(double[] v, double[] out) {
        double[] step = v.clone();
        diagonal.solveUpper(step);
        Subspace.this.multiply(step, out, true);
        diagonal.solveLower(out);
      }

      @Override
      public double error() {
        return Vectors.maxAbs(errors);
      }

      @Override
      public double error(int j) {
        return errors[j];
      }
    };
  }

  /** A vector of {@link #scaledOperator} as a step. */
  double[] unscaled(double[] v) {
    return widen(
        IntStream.range(0, size()).mapToDouble(i -> v[i] / Math.sqrt(scales[free[i]])).toArray());
  }

  /** A positive definite matrix that resembles the magnitude of {@link #operator}. */
  Preconditioner metric() {
    Preconditioner offered = model.offeredMetric();
    if (offered != null && everything) {
      return offered;
    }
    if (metric == null
        && size() > 0
        && (model.matrix() != null || size() <= SMALL || model.formsPart(size()))) {
      metric = FormedMetric.of(form(), narrow(scales), errors());
      finite = metric != null;
    }
    if (metric == null) {
      metric = new DiagonalPreconditioner(narrow(scales));
    }
    return metric;
  }

  /** False if forming the matrix met a number that is not finite. */
  boolean isFinite() {
    metric();
    return finite;
  }

  /** The metric, with the other unknowns added by their scales. Closing it closes this object. */
  Preconditioner onAllUnknowns() {
    Preconditioner inner = metric();
    Preconditioner outer = new DiagonalPreconditioner(scales.clone());
    return new Preconditioner() {
      @Override
      public void solveLower(double[] v) {
        apply(v, inner::solveLower);
      }

      @Override
      public void solveUpper(double[] v) {
        apply(v, inner::solveUpper);
      }

      private void apply(double[] v, Consumer<double[]> solve) {
        double[] part = everything ? v : narrow(v);
        solve.accept(part);
        if (!everything) {
          outer.solveLower(v);
          spread(part, v);
        }
      }

      @Override
      public void close() {
        Subspace.this.close();
      }
    };
  }

  /**
   * Minimises the model with these {@code slopes} by conjugate gradients, until it is clear whether
   * the decrease is above {@code resolution}. With {@code exactly}, the step is wanted even if not.
   */
  Solution solve(double[] slopes, double resolution, boolean exactly) {
    Preconditioner preconditioner = metric();
    VectorKernels vectors = new VectorKernels(model.point().engine());
    FormedMetric formed = preconditioner instanceof FormedMetric given ? given : null;
    boolean definite = formed != null && formed.isDefinite();
    double slack = definite ? 1 : model.offeredMetric() != null ? OFFERED_SLACK : SLACK;
    double[] residual = narrow(slopes);
    Vectors.scale(-1, residual);
    double[] solved = residual.clone();
    preconditioner.solve(solved);
    double[] direction = solved.clone();
    double[] product = new double[size()];
    double[] step = new double[size()];
    double first = vectors.dot(residual, solved);
    double rest = first;
    double decrease = 0;
    // The formed matrix is all there is to know, unless rounding has blurred its lowest curvatures.
    boolean quickly = definite && model.matrix() != null;
    int most =
        formed != null && formed.isIndefinite() ? 0 : Math.min(MOST_ITERATIONS, 3 * size() + 5);
    boolean bent = false;
    for (int i = 0; i < most && rest > 0 && !bent; i++) {
      boolean small = rest / 2 <= slack * Math.max(resolution - decrease, resolution / 100);
      if ((small && !(exactly && i == 0)) || (decrease > resolution && rest <= FORCING * first)) {
        break;
      }
      multiply(direction, product, quickly);
      double length = rest / vectors.dot(direction, product);
      bent = !(length > 0 && length < Double.POSITIVE_INFINITY);
      if (!bent) {
        decrease += length * rest / 2;
        vectors.combine(1, step, length, direction, step);
        vectors.combine(1, residual, -length, product, residual);
        Vectors.copy(residual, solved);
        preconditioner.solve(solved);
        double before = rest;
        rest = vectors.dot(residual, solved);
        vectors.combine(1, solved, rest / before, direction, direction);
      }
    }
    double[] taken = widen(decrease > 0 ? step : direction);
    return new Solution(taken, decrease + rest / 2, bent ? widen(direction) : taken);
  }

  /** One of this object's vectors as a step on the constraint. */
  double[] widen(double[] v) {
    double[] step = new double[scales.length];
    spread(v, step);
    tangent.project(step);
    return step;
  }

  /** The entries of the free unknowns. */
  double[] narrow(double[] v) {
    double[] part = new double[size()];
    for (int i = 0; i < part.length; i++) {
      part[i] = v[free[i]];
    }
    return part;
  }

  private void spread(double[] v, double[] out) {
    for (int i = 0; i < v.length; i++) {
      out[free[i]] = v[i];
    }
  }

  private double[] errors() {
    double[] errors = new double[size()];
    for (int i = 0; i < errors.length; i++) {
      errors[i] = model.hessian().error(free[i]) / scales[free[i]] + tangent.error();
    }
    return errors;
  }

  private void multiply(double[] v, double[] out, boolean quickly) {
    if (everything) {
      model.multiply(v, out, quickly);
    } else {
      Arrays.fill(wide, 0);
      spread(v, wide);
      double[] along = tangent == Tangent.FREE ? wide : widen(v);
      model.multiply(along, wideProduct, quickly);
      if (tangent != Tangent.FREE) {
        tangent.addCurvature(along, wideProduct);
        tangent.reduce(wideProduct);
        tangent.keepNormal(wide, false);
        Arrays.setAll(wide, j -> wide[j] * scales[j]);
        tangent.keepNormal(wide, true);
        Vectors.axpy(1, wide, wideProduct);
      }
      Arrays.setAll(out, i -> wideProduct[free[i]]);
    }
    for (int i = 0; damping > 0 && i < v.length; i++) {
      out[i] += damping * scales[free[i]] * v[i];
    }
  }

  private Matrix form() {
    Matrix whole = model.matrix();
    Engine engine = model.point().engine();
    Matrix own = model.formsPart(size()) ? model.hessian().formPart(free) : null;
    if (own != null) {
      for (int i = 0; i < size(); i++) {
        own.set(i, i, own.get(i, i) + added(free[i]));
      }
      return own;
    }
    if (whole == null || tangent != Tangent.FREE) {
      return LocalCurvature.formByProducts(operator(true), engine);
    }
    Matrix part = engine.matrix(size(), size());
    double[] row = new double[scales.length];
    for (int i = 0; i < size(); i++) {
      whole.readRow(free[i], row, 0);
      row[free[i]] += added(free[i]);
      part.writeRow(i, narrow(row), 0);
    }
    return part;
  }

  /** What the term and the damping add to the curvature of unknown j. */
  private double added(int j) {
    return model.point().term().l2(j) + damping * scales[j];
  }

  @Override
  public void close() {
    if (metric != null) {
      metric.close();
    }
  }
}
