package org.unsaddle.spark.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.model.internal.linear.SoftmaxLayout;
import org.unsaddle.model.internal.linear.SoftmaxOracle;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Structure;
import org.unsaddle.spark.internal.rows.Part;
import org.unsaddle.spark.internal.rows.Summand;
import org.unsaddle.spark.internal.rows.Triangles;

/** Softmax regression on these classes. A partition need not hold them all. */
record SoftmaxTerms(SoftmaxLayout layout, List<String> classes) implements RowTerms {
  @Override
  public int dimension() {
    return layout.dimension();
  }

  @Override
  public int intercepts() {
    return dimension() - layout.weights();
  }

  @Override
  public int scores() {
    return layout.classes();
  }

  @Override
  public boolean isConvex() {
    return true;
  }

  @Override
  public Structure structure(long rows, double l2) {
    return layout.structure(rows, l2);
  }

  @Override
  public Summand derivatives(Curvature curvature) {
    return new Derivatives(this, curvature);
  }

  @Override
  public Summand product() {
    return new OfTwoVectors(this, true);
  }

  @Override
  public Summand difference() {
    return new OfTwoVectors(this, false);
  }

  /** The local model without a penalty, whose means become sums. */
  private Oracle on(Part part) {
    return new SoftmaxOracle(
        part.engine(), part.kernels().rows(), layout, part.positions(classes), 0);
  }

  private static Batch batchOf(Part part) {
    int[] rows = part.batch();
    return rows == null
        ? Batch.ALL
        : new Batch(part.kernels().rows().rows()).set(rows, 0, part.count());
  }

  private record Derivatives(SoftmaxTerms terms, Curvature curvature) implements Summand {
    @Override
    public int length() {
      return terms.length(curvature);
    }

    @Override
    public double[] sum(Part part, double[][] vectors) {
      int d = terms.dimension();
      Batch batch = batchOf(part);
      try (Oracle local = terms.on(part)) {
        double[] gradient = new double[d];
        double value = local.evaluate(batch, vectors[0], gradient);
        double[] sums = Arrays.copyOf(gradient, length());
        sums[d] = value;
        if (curvature != Curvature.NONE) {
          try (Hessian hessian = local.hessianAt(batch, vectors[0])) {
            write(hessian, sums, d + 1);
          }
        }
        Vectors.scale(part.count(), sums);
        return sums;
      }
    }

    private void write(Hessian hessian, double[] into, int start) {
      if (curvature == Curvature.DIAGONAL) {
        System.arraycopy(
            Objects.requireNonNull(hessian.diagonal()), 0, into, start, terms.dimension());
        return;
      }
      try (Matrix formed = Objects.requireNonNull(hessian.form())) {
        Triangles.pack(formed, into, start);
      }
    }
  }

  private record OfTwoVectors(SoftmaxTerms terms, boolean product) implements Summand {
    @Override
    public int length() {
      return terms.dimension();
    }

    @Override
    public double[] sum(Part part, double[][] vectors) {
      double[] out = new double[length()];
      try (Oracle local = terms.on(part)) {
        if (product) {
          local.hessianProduct(batchOf(part), vectors[0], vectors[1], out);
        } else {
          local.gradientDifference(batchOf(part), vectors[0], vectors[1], out);
        }
      }
      Vectors.scale(part.count(), out);
      return out;
    }
  }
}
