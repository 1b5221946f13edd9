/** Finds local minima of large smooth nonconvex problems, and certifies them. */
@SuppressWarnings("requires-automatic")
module org.unsaddle {
  requires transitive org.jspecify;
  requires com.google.gson;
  requires de.siegmar.fastcsv;
  requires dev.ludovic.netlib.blas;
  requires dev.ludovic.netlib.lapack;
  requires jdk.management;
  requires org.apache.commons.compress;
  requires org.bytedeco.javacpp;

  exports org.unsaddle;
  exports org.unsaddle.curvature;
  exports org.unsaddle.data;
  exports org.unsaddle.formula;
  exports org.unsaddle.io;
  exports org.unsaddle.linalg;
  exports org.unsaddle.model;
  exports org.unsaddle.problem;
  exports org.unsaddle.solver;
}
