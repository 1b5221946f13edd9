package org.unsaddle.solver.internal.squares;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.unsaddle.curvature.internal.LocalCurvature;
import org.unsaddle.linalg.internal.SmallMatrices;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Jacobian;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Likelihood;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.OracleSource;
import org.unsaddle.problem.internal.Residuals;
import org.unsaddle.problem.internal.StoredJacobian;
import org.unsaddle.problem.internal.proximal.ProximalTerm;
import org.unsaddle.solver.Covariance;
import org.unsaddle.solver.internal.run.Run;

/**
 * The covariance of an estimate: s²(JᵀJ)⁻¹ for least squares, and otherwise the inverse of the
 * observed information. Unknowns are first given unit curvature, so that units decide nothing.
 */
public final class Covariances {
  private static final int MOST_UNKNOWNS = 6000;

  /** Up to these numbers of unknowns and of entries J is factored, and JᵀJ is not formed. */
  private static final int MOST_FACTORED = 300;

  private static final long MOST_ENTRIES = 1 << 25;

  /** A curvature counts as known if it is this many times its error. */
  private static final double KNOWN = 4;

  /** An eigenvalue of the scaled curvature with its vector, and whether it is above its error. */
  private record Mode(double curvature, double[] vector, boolean known) {}

  private final Run run;
  private final double[] x;

  /** The length that gives each unknown unit curvature; 0 for one that a bound holds. */
  private final double[] lengths;

  private final int[] held;

  private Covariances(Run run, double[] x) {
    this.run = run;
    this.x = x;
    ProximalTerm term = run.proximal();
    if (run.oracle().kind() == Kind.STREAM || !term.isSeparable() || term.l1(0) + term.l2(0) > 0) {
      throw new IllegalArgumentException(
          "standard errors need a smooth objective with at most bounds: no stream, no other proximal term");
    }
    if (x.length > MOST_UNKNOWNS) {
      throw new IllegalArgumentException(
          "the limit for a covariance is " + MOST_UNKNOWNS + " unknowns, not " + x.length);
    }
    if (!Double.isFinite(term.value(x))) {
      throw new IllegalArgumentException("the point lies outside the bounds");
    }
    lengths = new double[x.length];
    Arrays.setAll(lengths, j -> x[j] == term.lower(j) || x[j] == term.upper(j) ? 0 : 1);
    held = IntStream.range(0, x.length).filter(j -> lengths[j] == 0).toArray();
  }

  /** The covariance at x of {@code objective}, which is the problem of the run. */
  public static Covariance at(Run run, Objective objective, double[] x) {
    Covariances covariances = new Covariances(run, x);
    Residuals residuals = run.oracle().residuals();
    return residuals != null
        ? covariances.ofSquares(residuals)
        : covariances.ofLikelihood(OracleSource.of(objective).likelihood());
  }

  private Covariance ofSquares(Residuals residuals) {
    Residuals.Linearization at = residuals.at(x);
    requireFinite(at.value());
    Jacobian jacobian = at.jacobian(Residuals.Accuracy.MEASURED);
    boolean factored =
        x.length <= MOST_FACTORED && (long) x.length * residuals.count() <= MOST_ENTRIES;
    List<Mode> modes = factored ? byFactor(StoredJacobian.of(jacobian)) : byProducts(jacobian);
    return withVariance(modes, 2 * at.value(), residuals.count(), 1);
  }

  private Covariance ofLikelihood(Likelihood likelihood) {
    Oracle oracle = run.oracle();
    if (likelihood == Likelihood.NONE) {
      throw new IllegalArgumentException(
          "this model's objective is neither a sum of squares nor a negative log-likelihood, so it has no standard errors");
    }
    double value = oracle.value(Batch.ALL, x);
    requireFinite(value);
    List<Mode> modes;
    Hessian hessian = oracle.hessianAt(Batch.ALL, x);
    try (LocalCurvature local = new LocalCurvature(hessian, oracle.traits(), run.engine())) {
      modes = byEigenvalues(local.matrix(), hessian::error);
    }
    double terms = likelihood == Likelihood.TOTAL ? 1 : oracle.terms();
    return likelihood == Likelihood.MEAN_SQUARES
        ? withVariance(modes, 2 * value * terms, oracle.terms(), 1 / terms)
        : inverse(modes, 1 / terms, "The covariance is the inverse of the observed information.");
  }

  /** Estimates the residuals' variance from their sum of {@code squares}. */
  private Covariance withVariance(List<Mode> modes, double squares, long count, double factor) {
    long rank = modes.stream().filter(Mode::known).count();
    if (count <= rank) {
      throw new IllegalArgumentException(
          "standard errors need more residuals than unknowns, and there are "
              + count
              + " for "
              + (x.length - held.length));
    }
    double variance = squares / (count - rank);
    String basis =
        String.format(
            Locale.ROOT,
            "The covariance is for residuals of standard deviation %.6g, on %d degrees of freedom.",
            Math.sqrt(variance),
            count - rank);
    return inverse(modes, variance * factor, basis);
  }

  private List<Mode> byFactor(Jacobian jacobian) {
    double[] norms = jacobian.norms();
    scaleBy(j -> norms[j]);
    return new JacobianFactor(jacobian)
        .singular(lengths).stream()
            .map(s -> new Mode(s.value() * s.value(), s.vector(), s.known()))
            .toList();
  }

  private List<Mode> byProducts(Jacobian jacobian) {
    double[] errors = new double[x.length];
    double[] row = new double[x.length];
    try (Matrix gram = run.engine().matrix(x.length, x.length)) {
      for (int j = 0; j < x.length; j++) {
        jacobian.multiplyTransposed(jacobian.column(j), row);
        gram.writeRow(j, row, 0);
        // Where J is singular its errors enter squared.
        errors[j] = x.length * jacobian.error(j) * jacobian.error(j);
      }
      return byEigenvalues(gram, j -> errors[j]);
    }
  }

  /** Overwrites a lower triangle, whose error lies within the diagonal {@code errors}. */
  private List<Mode> byEigenvalues(Matrix matrix, IntToDoubleFunction errors) {
    int d = x.length;
    scaleBy(j -> Math.sqrt(Math.abs(matrix.get(j, j)) + errors.applyAsDouble(j)));
    double[] row = new double[d];
    for (int i = 0; i < d; i++) {
      matrix.readRow(i, row, 0);
      for (int j = 0; j <= i; j++) {
        row[j] = lengths[i] == 0 || lengths[j] == 0 ? 0 : row[j] * lengths[i] * lengths[j];
      }
      matrix.writeRow(i, row, 0);
    }
    double[] values = matrix.eigen();
    requireFinite(Vectors.maxAbs(values));
    double rounding = 2 * (d + 8) * Math.ulp(Math.max(1, Vectors.maxAbs(values)));
    List<Mode> modes = new ArrayList<>();
    for (int k = 0; k < d; k++) {
      double[] vector = new double[d];
      matrix.readRow(k, vector, 0);
      double error = rounding;
      for (int j = 0; j < d; j++) {
        error +=
            lengths[j] == 0 ? 0 : Math.pow(vector[j] * lengths[j], 2) * errors.applyAsDouble(j);
      }
      modes.add(new Mode(values[k], vector, values[k] > KNOWN * error));
    }
    return modes;
  }

  private void scaleBy(IntToDoubleFunction roots) {
    for (int j = 0; j < x.length; j++) {
      double root = lengths[j] == 0 ? 0 : roots.applyAsDouble(j);
      requireFinite(root);
      lengths[j] /= root >= Double.MIN_NORMAL ? root : 1;
    }
  }

  private Covariance inverse(List<Mode> modes, double factor, String basis) {
    int d = x.length;
    double[][] inverse = new double[d][d];
    try (Matrix roots = run.engine().matrix(d, d);
        Matrix product = run.engine().matrix(d, d)) {
      for (int k = 0; k < d; k++) {
        Mode mode = modes.get(k);
        double[] root = mode.vector().clone();
        Vectors.scale(mode.known() ? 1 / Math.sqrt(mode.curvature()) : 0, root);
        roots.writeRow(k, root, 0);
      }
      product.syrk(1, roots, true, 0);
      product.mirrorLower();
      IntStream.range(0, d).forEach(i -> product.readRow(i, inverse[i], 0));
    }
    String bounds =
        held.length == 0
            ? ""
            : " The unknowns " + Arrays.toString(held) + " lie on bounds, and are taken as fixed.";
    return new CovarianceEstimate(inverse, flat(modes), lengths, factor, basis + bounds);
  }

  /** The directions without known curvature, apart from those of the held unknowns. */
  private List<double[]> flat(List<Mode> modes) {
    double[][] flat =
        modes.stream().filter(mode -> !mode.known()).map(Mode::vector).toArray(double[][]::new);
    if (held.length > 0) {
      for (double[] direction : flat) {
        Arrays.stream(held).forEach(j -> direction[j] = 0);
      }
      SmallMatrices.rotateToOrthogonal(flat);
    }
    return Arrays.stream(flat).filter(direction -> Vectors.norm(direction) > 0.5).toList();
  }

  private static void requireFinite(double figure) {
    if (!Double.isFinite(figure)) {
      throw new IllegalArgumentException(
          "the objective or its derivatives are not finite at this point");
    }
  }
}
