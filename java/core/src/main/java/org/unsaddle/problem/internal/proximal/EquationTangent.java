package org.unsaddle.problem.internal.proximal;

import java.util.function.Consumer;
import org.unsaddle.linalg.internal.Vectors;

/**
 * The tangent space of equations with the given normals.
 *
 * @param bend the multiple of the identity that they add to the Hessian of the Lagrangian
 */
record EquationTangent(Normals normals, double bend, Consumer<double[]> retraction)
    implements Tangent {
  @Override
  public void project(double[] step) {
    normals.project(step);
  }

  @Override
  public void reduce(double[] gradient) {
    normals.reduce(gradient);
  }

  @Override
  public void addCurvature(double[] step, double[] out) {
    Vectors.axpy(bend, step, out);
  }

  @Override
  public void retract(double[] point) {
    retraction.accept(point);
  }
}
