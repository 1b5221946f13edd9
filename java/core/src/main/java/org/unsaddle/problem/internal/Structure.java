package org.unsaddle.problem.internal;

import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.unsaddle.problem.SymmetricOperator;

/** What a built-in model knows about its own minima, beyond its derivatives. */
public interface Structure {
  /** A function of which nothing is known. */
  Structure NONE = new Structure() {};

  /** A model fixes the zero of its objective, so digits beyond the eleventh do not matter. */
  double MODEL_ACCURACY = 1e-11;

  /** A model with nothing more to tell. */
  Structure MODEL = withoutMinimumBelow(Double.NEGATIVE_INFINITY);

  /**
   * x is a matrix U, by rows, and UUᵀ should be the best fit of its rank to C − l2·I.
   *
   * @param product multiplies the covariance C by a matrix of U's shape, in one pass
   * @param covariance multiplies C by one vector, in a pass that costs far less
   * @param vectorCost the cost of that, in the units of {@link Traits}
   */
  record Factorisation(
      int rank,
      double l2,
      BiConsumer<double[], double[]> product,
      SymmetricOperator covariance,
      double vectorCost) {}

  /** A classifier, whose loss is below {@code separated} only if every row is on its own side. */
  static Structure withoutMinimumBelow(double separated) {
    return new Structure() {
      @Override
      public double accuracy() {
        return MODEL_ACCURACY;
      }

      @Override
      public double separatedBelow() {
        return separated;
      }
    };
  }

  /** A model whose x is a factor of a covariance. */
  static Structure of(Factorisation factorisation) {
    return new Structure() {
      @Override
      public double accuracy() {
        return MODEL_ACCURACY;
      }

      @Override
      public Factorisation factorisation() {
        return factorisation;
      }
    };
  }

  /** The share of f by which a certified point may be too high; 0 leaves only rounding. */
  default double accuracy() {
    return 0;
  }

  /** An objective below this shows that the classes are separable, and there is no minimum. */
  default double separatedBelow() {
    return Double.NEGATIVE_INFINITY;
  }

  /** Groups of unknowns such that adding one number to all of a group never changes f. */
  default List<int[]> freeShifts() {
    return List.of();
  }

  /** The eigenproblem that x should solve, if there is one. */
  default @Nullable Factorisation factorisation() {
    return null;
  }

  /** Steps of a natural length that are worth trying at x, because no derivative can see them. */
  default List<double[]> finiteSteps(double[] x) {
    return List.of();
  }
}
