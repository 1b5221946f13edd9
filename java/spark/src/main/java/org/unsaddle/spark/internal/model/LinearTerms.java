package org.unsaddle.spark.internal.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.model.internal.linear.LinearKernels;
import org.unsaddle.model.internal.linear.LinearLoss;
import org.unsaddle.spark.internal.rows.Part;
import org.unsaddle.spark.internal.rows.Summand;
import org.unsaddle.spark.internal.rows.Triangles;

/**
 * The losses of a linear model, and the sums of them that executors compute.
 *
 * @param positive the classes that count as +1; none if the labels are numbers to fit
 * @param dimension the weights, and the intercept if there is one
 */
public record LinearTerms(
    LinearLoss loss, double scale, boolean intercept, List<String> positive, int dimension)
    implements Serializable {
  /** What comes with a gradient. */
  enum Curvature {
    NONE,
    /** The diagonal of Aᵀ·diag(|ℓ''|)·A. */
    DIAGONAL,
    /** The triangle of Aᵀ·diag(max(ℓ'', 0))·A, then for a nonconvex loss that of max(−ℓ'', 0). */
    MATRIX
  }

  private LinearKernels on(Part part) {
    return new LinearKernels(part.kernels(), loss, scale, part.targets(positive), intercept);
  }

  /** At the first vector: the gradient, then the value, then the curvature. */
  record Derivatives(LinearTerms terms, Curvature curvature) implements Summand {
    @Override
    public int length() {
      int d = terms.dimension;
      return d
          + 1
          + switch (curvature) {
            case NONE -> 0;
            case DIAGONAL -> d;
            case MATRIX -> Triangles.size(d) * (terms.loss.isConvex() ? 1 : 2);
          };
    }

    @Override
    public double[] sum(Part part, double[][] vectors) {
      int d = terms.dimension;
      LinearKernels kernels = terms.on(part);
      double[] gradient = new double[d];
      double value = kernels.gradient(vectors[0], part.batch(), part.count(), gradient);
      Vectors.scale(part.count(), gradient);
      double[] sums = Arrays.copyOf(gradient, length());
      sums[d] = value * part.count();
      if (curvature == Curvature.NONE) {
        return sums;
      }
      double[] weights = new double[part.count()];
      kernels.curvatures(vectors[0], part.batch(), part.count(), weights);
      if (curvature == Curvature.DIAGONAL) {
        Arrays.setAll(weights, i -> Math.abs(weights[i]));
        part.kernels()
            .columnSquares(weights, terms.intercept, part.batch(), part.count(), gradient);
        System.arraycopy(gradient, 0, sums, d + 1, d);
      } else {
        addGram(part, weights, 1, sums, d + 1);
        if (!terms.loss.isConvex()) {
          addGram(part, weights, -1, sums, d + 1 + Triangles.size(d));
        }
      }
      return sums;
    }

    private void addGram(Part part, double[] weights, int sign, double[] into, int start) {
      double[] chosen = new double[weights.length];
      Arrays.setAll(chosen, i -> Math.max(0, sign * weights[i]));
      try (Matrix gram = part.engine().matrix(terms.dimension, terms.dimension)) {
        part.kernels().gram(chosen, terms.intercept, part.batch(), part.count(), gram);
        Triangles.pack(gram, into, start);
      }
    }
  }

  /** The Hessian at the first vector, times the second. */
  record Product(LinearTerms terms) implements Summand {
    @Override
    public int length() {
      return terms.dimension;
    }

    @Override
    public double[] sum(Part part, double[][] vectors) {
      double[] out = new double[length()];
      terms.on(part).hessianProduct(vectors[0], vectors[1], part.batch(), part.count(), out);
      Vectors.scale(part.count(), out);
      return out;
    }
  }

  /** The gradient at the first vector, less that at the second. */
  record Difference(LinearTerms terms) implements Summand {
    @Override
    public int length() {
      return terms.dimension;
    }

    @Override
    public double[] sum(Part part, double[][] vectors) {
      double[] out = new double[length()];
      terms.on(part).gradientDifference(vectors[0], vectors[1], part.batch(), part.count(), out);
      Vectors.scale(part.count(), out);
      return out;
    }
  }
}
