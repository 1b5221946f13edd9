package org.unsaddle.guest;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.lapack.LAPACK;
import java.util.concurrent.CompletableFuture;
import org.netlib.util.intW;

/** Scenarios of a {@link Host} that also calls the system's BLAS and LAPACK. */
final class NeighbourHost {
  private NeighbourHost() {}

  static void run(boolean hostFirst) {
    if (hostFirst) {
      callTheSystem();
    }
    Host.solveAndDecompose(0, 2);
    CompletableFuture<?> solves =
        CompletableFuture.runAsync(
            () -> {
              for (int seed = 0; seed < 10; seed++) {
                Host.solveAndDecompose(seed, 2);
              }
            });
    do {
      callTheSystem();
    } while (!solves.isDone());
    solves.join();
    callTheSystem();
    System.out.println("Both are right.");
  }

  private static void callTheSystem() {
    BLAS blas = BLAS.getInstance();
    LAPACK lapack = LAPACK.getInstance();
    assert blas.getClass().getName().endsWith("JNIBLAS") : blas;
    assert lapack.getClass().getName().endsWith("JNILAPACK") : lapack;
    assert blas.ddot(3, new double[] {1, 2, 3}, 1, new double[] {3, 2, 1}, 1) == 10;
    double[] values = new double[2];
    lapack.dsyev("N", "U", 2, new double[] {2, 1, 1, 2}, 2, values, new double[9], 9, new intW(0));
    assert Math.abs(values[0] - 1) + Math.abs(values[1] - 3) < 1e-14;
  }
}
