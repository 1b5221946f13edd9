package org.unsaddle.problem.internal;

/**
 * An unbiased estimate of a Hessian from so many {@code terms}. It may steer, but never certify.
 */
public record Sketch(Hessian hessian, int terms) implements AutoCloseable {
  @Override
  public void close() {
    hessian.close();
  }
}
