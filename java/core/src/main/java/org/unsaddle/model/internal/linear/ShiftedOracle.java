package org.unsaddle.model.internal.linear;

import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.model.internal.ModelOracle;
import org.unsaddle.model.internal.ShiftedRows;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.ProximalNewton;
import org.unsaddle.problem.internal.Structure;
import org.unsaddle.problem.internal.Traits;

/**
 * A linear model's objective in its own unknowns, worked out on {@link ShiftedRows}. On the rows as
 * given, a time's term and the intercept cancel in every score, and leave mostly rounding.
 */
final class ShiftedOracle extends ModelOracle {
  /** Up to here the certificate forms the Hessian, and needs no norm of the preconditioner. */
  static final int MOST_UNKNOWNS = 400;

  private final InterceptShift shift;
  private final RowMatrix copy;
  private final Oracle inner;

  private ShiftedOracle(InterceptShift shift, RowMatrix copy, Oracle inner) {
    super(inner.terms(), inner.dimension());
    this.shift = shift;
    this.copy = copy;
    this.inner = inner;
  }

  /** The oracle that {@code open} makes must take {@code shift.labelOrigin()} off its labels. */
  static Oracle of(
      Engine engine, RowMatrix rows, InterceptShift shift, Function<RowMatrix, Oracle> open) {
    RowMatrix copy = ShiftedRows.copy(rows, shift.origin(), engine.backend());
    return new ShiftedOracle(shift, copy, open.apply(copy));
  }

  @Override
  public double evaluate(Batch batch, double[] x, double[] gradient) {
    double value = inner.evaluate(batch, shift.shifted(x), gradient);
    shift.multiplyTransposed(gradient, 1);
    return value;
  }

  @Override
  public double value(Batch batch, double[] x) {
    return inner.value(batch, shift.shifted(x));
  }

  @Override
  public void gradientDifference(Batch batch, double[] x, double[] y, double[] out) {
    inner.gradientDifference(batch, shift.shifted(x), shift.shifted(y), out);
    shift.multiplyTransposed(out, 1);
  }

  @Override
  public void hessianProduct(Batch batch, double[] x, double[] v, double[] out) {
    inner.hessianProduct(batch, shift.shifted(x), direction(v), out);
    shift.multiplyTransposed(out, 1);
  }

  private double[] direction(double[] v) {
    double[] moved = v.clone();
    shift.multiply(moved, 1);
    return moved;
  }

  @Override
  public Hessian hessianAt(Batch batch, double[] x) {
    return new ShiftedHessian(inner.hessianAt(batch, shift.shifted(x)));
  }

  @Override
  public @Nullable Preconditioner preconditioner(double[] x, double added, long seed) {
    return preconditioner(Batch.ALL, x, added, seed);
  }

  @Override
  public @Nullable Preconditioner preconditioner(Batch batch, double[] x, double added, long seed) {
    Preconditioner own = inner.preconditioner(batch, shift.shifted(x), added, seed);
    return own == null ? null : new ShiftedPreconditioner(own);
  }

  @Override
  public @Nullable ProximalNewton proximalNewton(double l1, double l2, LongConsumer work) {
    ProximalNewton own = inner.proximalNewton(l1, l2, work);
    return own == null ? null : new ShiftedNewton(own, shift);
  }

  @Override
  public double @Nullable [] termCurvatures(double[] x) {
    return inner.termCurvatures(shift.shifted(x));
  }

  @Override
  public Structure structure() {
    return inner.structure();
  }

  /** Newton steps on a sample would need sketches, and a table is solved in few passes anyway. */
  @Override
  public Traits traits() {
    Traits own = inner.traits();
    return own.withBatches(own.smallestBatch(), Traits.Opening.NONE, 0);
  }

  @Override
  public void close() {
    inner.close();
    copy.close();
  }

  /** The penalties leave the intercepts alone, so the subproblem keeps its form. */
  private record ShiftedNewton(ProximalNewton own, InterceptShift shift) implements ProximalNewton {
    @Override
    public boolean isCostly() {
      return own.isCostly();
    }

    @Override
    public double minimise(
        double[] x, double[] gradient, double damping, double tolerance, double[] target) {
      double[] slopes = gradient.clone();
      shift.multiplyTransposed(slopes, -1);
      double fall = own.minimise(shift.shifted(x), slopes, damping, tolerance, target);
      shift.restore(target);
      return fall;
    }
  }

  /** TᵀHT. */
  private final class ShiftedHessian implements Hessian {
    private final Hessian own;

    ShiftedHessian(Hessian own) {
      this.own = own;
    }

    @Override
    public int dimension() {
      return own.dimension();
    }

    @Override
    public void multiply(double[] v, double[] out) {
      own.multiply(direction(v), out);
      shift.multiplyTransposed(out, 1);
    }

    @Override
    public @Nullable Matrix form() {
      Matrix matrix = own.form();
      if (matrix == null) {
        return null;
      }
      matrix.mirrorLower();
      double[] row = new double[dimension()];
      double[] ofIntercept = new double[dimension()];
      int columns = shift.origin().length;
      // From the end, so that the intercepts' rows are ready when those of the weights need them.
      for (int i = dimension() - 1; i >= 0; i--) {
        matrix.readRow(i, row, 0);
        shift.multiplyTransposed(row, 1);
        if (i < shift.weights()) {
          matrix.readRow(shift.weights() + i / columns, ofIntercept, 0);
          Vectors.axpy(shift.origin()[i % columns], ofIntercept, row);
        }
        matrix.writeRow(i, row, 0);
      }
      return matrix;
    }

    @Override
    public double floor() {
      return Math.min(0, own.floor()) * Math.pow(1 + Vectors.norm(shift.origin()), 2);
    }

    @Override
    public double @Nullable [] diagonal() {
      double[] known = own.diagonal();
      if (known == null) {
        return null;
      }
      double[] sizes = known.clone();
      int columns = shift.origin().length;
      for (int i = 0; i < shift.weights(); i++) {
        sizes[i] += Math.pow(shift.origin()[i % columns], 2) * known[shift.weights() + i / columns];
      }
      return sizes;
    }

    @Override
    public void close() {
      own.close();
    }
  }

  /** TᵀPT, whose factor is TᵀC. */
  private final class ShiftedPreconditioner implements Preconditioner {
    private final Preconditioner own;
    private boolean[] held = {};

    ShiftedPreconditioner(Preconditioner own) {
      this.own = own;
    }

    @Override
    public void solveLower(double[] v) {
      shift.multiplyTransposed(v, -1);
      dropHeld(v);
      own.solveLower(v);
    }

    @Override
    public void solveUpper(double[] v) {
      own.solveUpper(v);
      dropHeld(v);
      shift.multiply(v, -1);
    }

    private void dropHeld(double[] v) {
      for (int j = 0; j < held.length; j++) {
        v[j] = held[j] ? 0 : v[j];
      }
    }

    @Override
    public void hold(boolean[] unknowns) {
      held = unknowns.clone();
      own.hold(unknowns);
    }

    @Override
    public double solveCost() {
      return own.solveCost();
    }

    @Override
    public void close() {
      own.close();
    }
  }
}
