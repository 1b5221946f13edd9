package org.unsaddle.solver.internal.squares;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.SmallMatrices;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Jacobian;

/** Solves (B + λD²)p = −g in the eigenvectors of B, with λ from Hebden's Newton iteration. */
final class ExactSubproblem implements Subproblem {
  private static final int MOST_ITERATIONS = 50;

  /** A step may exceed the radius by this factor. */
  private static final double SLACK = 1.01;

  private final JacobianFactor factor;
  private final @Nullable SecantTerm secant;
  private double[] decomposed = {};
  private double least;
  private double[] values = {};
  private double[][] vectors = {};

  /** B is JᵀJ, plus the {@code secant} term if that leaves it positive definite. */
  ExactSubproblem(Jacobian jacobian, @Nullable SecantTerm secant) {
    factor = new JacobianFactor(jacobian);
    this.secant = secant;
  }

  /** The least singular value of J in units of these lengths; 0 if its error hides it. */
  double leastSingularValue(double[] lengths) {
    decompose(lengths);
    return least;
  }

  @Override
  public double[] solve(double[] gradient, double[] lengths, double radius) {
    decompose(lengths);
    double[] scaled = new double[lengths.length];
    Arrays.setAll(scaled, j -> lengths[j] == 0 ? 0 : gradient[j] * lengths[j]);
    double[] slopes = Arrays.stream(vectors).mapToDouble(v -> Vectors.dot(v, scaled)).toArray();
    double[] weights = weights(slopes, radius);
    double[] step = new double[lengths.length];
    for (int k = 0; k < weights.length; k++) {
      Vectors.axpy(weights[k], vectors[k], step);
    }
    Arrays.setAll(step, j -> step[j] * lengths[j]);
    return step;
  }

  /** 1/‖p(λ)‖ is concave and nearly linear, so Newton's method rises to its root from below. */
  private double[] weights(double[] slopes, double radius) {
    double lambda = 0;
    for (int k = 0; k < slopes.length; k++) {
      lambda = Math.max(lambda, Math.abs(slopes[k]) / radius - values[k]);
    }
    double[] weights = new double[slopes.length];
    for (int i = 0; i < MOST_ITERATIONS; i++) {
      for (int k = 0; k < slopes.length; k++) {
        weights[k] = -slopes[k] / (values[k] + lambda);
      }
      double norm = Vectors.norm(weights);
      if (!(norm > SLACK * radius)) {
        break;
      }
      double rate = 0;
      for (int k = 0; k < slopes.length; k++) {
        rate += Math.pow(weights[k] / norm, 2) / (values[k] + lambda);
      }
      lambda += (norm / radius - 1) / rate;
    }
    return weights;
  }

  private void decompose(double[] lengths) {
    if (Arrays.equals(lengths, decomposed)) {
      return;
    }
    decomposed = lengths.clone();
    List<JacobianFactor.Singular> known =
        factor.singular(lengths).stream()
            .filter(s -> s.known() && s.value() * s.value() >= Double.MIN_NORMAL)
            .toList();
    values = known.stream().mapToDouble(s -> s.value() * s.value()).toArray();
    vectors = known.stream().map(JacobianFactor.Singular::vector).toArray(double[][]::new);
    least = known.size() < lengths.length ? 0 : known.get(known.size() - 1).value();
    if (secant != null && values.length > 0) {
      augment(secant, lengths);
    }
  }

  private void augment(SecantTerm term, double[] lengths) {
    double[][] steps = new double[values.length][lengths.length];
    for (int k = 0; k < steps.length; k++) {
      double[] vector = vectors[k];
      Arrays.setAll(steps[k], j -> vector[j] * lengths[j]);
    }
    double[][] images = Arrays.stream(steps).map(term::times).toArray(double[][]::new);
    double[][] matrix = SmallMatrices.symmetricProduct(steps, images);
    for (int k = 0; k < steps.length; k++) {
      matrix[k][k] += values[k];
    }
    SmallMatrices.Eigensystem system = SmallMatrices.eigensystem(matrix);
    if (system.values()[steps.length - 1] > 0) {
      double[][] basis = vectors;
      values = system.values();
      vectors =
          Arrays.stream(system.vectors())
              .map(weights -> SmallMatrices.combination(basis, weights))
              .toArray(double[][]::new);
    }
  }
}
