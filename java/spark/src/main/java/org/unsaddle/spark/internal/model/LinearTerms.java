package org.unsaddle.spark.internal.model;

import java.util.Arrays;
import java.util.List;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.model.internal.linear.GramPreconditioners;
import org.unsaddle.model.internal.linear.LinearKernels;
import org.unsaddle.model.internal.linear.LinearLoss;
import org.unsaddle.problem.internal.Structure;
import org.unsaddle.spark.internal.rows.Part;
import org.unsaddle.spark.internal.rows.Summand;
import org.unsaddle.spark.internal.rows.Triangles;

/**
 * A loss of one margin.
 *
 * @param positive the classes that count as +1; none if the labels are numbers to fit
 * @param dimension the weights, and the intercept if there is one
 */
record LinearTerms(
    LinearLoss loss, double scale, boolean intercept, List<String> positive, int dimension)
    implements RowTerms {
  @Override
  public int intercepts() {
    return intercept ? 1 : 0;
  }

  @Override
  public int scores() {
    return 1;
  }

  @Override
  public boolean isConvex() {
    return loss.isConvex();
  }

  @Override
  public Structure structure(long rows, double l2) {
    return loss.structure(rows, l2);
  }

  @Override
  public Summand derivatives(Curvature curvature) {
    return new Derivatives(this, curvature);
  }

  @Override
  public Summand product() {
    return new Product(this);
  }

  @Override
  public Summand difference() {
    return new Difference(this);
  }

  private LinearKernels on(Part part) {
    return new LinearKernels(part.kernels(), loss, scale, part.targets(positive), intercept);
  }

  private record Derivatives(LinearTerms terms, Curvature curvature) implements Summand {
    @Override
    public int length() {
      return terms.length(curvature);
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
        GramPreconditioners.toWeights(vectors[0], weights);
        part.kernels()
            .columnSquares(weights, terms.intercept, part.batch(), part.count(), gradient);
        System.arraycopy(gradient, 0, sums, d + 1, d);
        part.kernels().multiplyTransposed(weights, false, part.batch(), part.count(), gradient);
        System.arraycopy(gradient, 0, sums, 2 * d + 1, d - terms.intercepts());
        sums[sums.length - 1] = Arrays.stream(weights).sum();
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

  private record Product(LinearTerms terms) implements Summand {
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

  private record Difference(LinearTerms terms) implements Summand {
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
