package org.unsaddle.formula;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.Checkpoints;
import org.unsaddle.Unsaddle;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.model.Loss;
import org.unsaddle.model.Models;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.Status;

/** Formulas under the solvers, against known minima and the built-in models. */
class SolveTest {
  private static final double[][] A = Samples.matrix(1, 400, 5);
  private static final double[] Y =
      Arrays.stream(A).mapToDouble(a -> Math.signum(a[0] - a[1] + Math.sin(40 * a[2]))).toArray();

  private static Formula logistic() {
    Expr w = Expr.unknown(5, 1);
    Expr margins = Expr.data(Rows.of(A)).matmul(w).mul(Expr.data(Rows.of(Y, Y.length, 1)));
    return Formula.of(margins.neg().softplus().mean().add(w.square().sum().mul(0.05)), w);
  }

  private static Objective builtIn() {
    return Models.classify(Dataset.of(Rows.of(A), Labels.of(Y)))
        .withLoss(Loss.LOGISTIC)
        .withL2(0.1)
        .withIntercept(false);
  }

  private static Result certified(Objective f, double[] start, Options options) {
    Result result = Unsaddle.minimize(f, start, options);
    assertTrue(result.isCertified(), result.message());
    return result;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "auto",
        "gose",
        "gose-finite-sum",
        "natasha1",
        "natasha2",
        "neon-scsg",
        "spider-sfo-plus"
      })
  void thePapersSolversReachTheBuiltInModelsMinimum(String solver) {
    double[] expected = certified(builtIn(), new double[5], Options.defaults()).x();
    Options options = Options.defaults().withSolver(solver).withEps(1e-4).withEpsH(1e-2);
    assertArrayEquals(expected, certified(logistic(), new double[5], options).x(), 1e-3);
  }

  @Test
  void boundsAndCheckpointsWork(@TempDir Path folder) {
    Proximal box = Proximal.box(-0.2, 0.3);
    Options options = Options.defaults().withEps(1e-9);
    double[] expected = certified(builtIn().plus(box), new double[5], options).x();
    Checkpoints checkpoints = Checkpoints.in(folder.resolve("run"));
    Result cut =
        checkpoints.minimize(logistic().plus(box), new double[5], options.withMaxEvaluations(800));
    assertEquals(Status.BUDGET, cut.status());
    Result resumed =
        checkpoints.withResume(true).minimize(logistic().plus(box), new double[5], options);
    assertArrayEquals(expected, resumed.x(), 1e-7);
  }

  @Test
  void aStartThatIsNotFiniteNamesTheOperation() {
    Expr x = Expr.unknown(2, 1);
    Result result = Unsaddle.minimize(Formula.of(x.log().square().sum(), x), new double[] {1, -1});
    assertEquals(Status.NON_FINITE, result.status());
    assertTrue(result.message().contains("The operation log gave NaN."), result.message());
  }

  /** The energy is from Wales and Doye's table of Lennard-Jones clusters. */
  @Test
  void thirteenAtomsSettleIntoTheIcosahedron() {
    double[] start = Samples.normal(1, 39, 0.05);
    for (int atom = 0; atom < 12; atom++) {
      start[3 * atom + atom % 3] += atom % 2 == 0 ? 0.6 : -0.6;
      start[3 * atom + (atom + 1) % 3] += atom < 6 ? 1 : -1;
    }
    int[] first = new int[78];
    int[] second = new int[78];
    for (int i = 0, pair = 0; i < 13; i++) {
      for (int j = 0; j < i; j++, pair++) {
        first[pair] = i;
        second[pair] = j;
      }
    }
    Expr x = Expr.unknown(13, 3);
    Expr inverse6 = x.gather(first).sub(x.gather(second)).square().rowSums().pow(-3);
    Formula f = Formula.of(inverse6.square().sub(inverse6).sum().mul(4), x);
    assertEquals(-44.326801, certified(f, start, Options.defaults()).value(), 1e-6);
  }

  /** For least squares on all rows, the preconditioner is the Hessian itself. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3, 6})
  void whiteningInvertsAKroneckerHessian(int k) {
    double[][] rows = Samples.matrix(2, 300, 110);
    for (double[] row : rows) {
      Arrays.setAll(row, j -> (row[j] + row[0]) * Math.pow(10, j % 7 - 3));
    }
    Expr w = Expr.unknown(110, k);
    Expr z = Expr.data(Rows.of(rows)).matmul(w).matmul(Expr.constant(Samples.matrix(3, k, 9)));
    double[] v = Samples.normal(4, 110 * k, 1);
    double[] image = v.clone();
    double[] product = new double[v.length];
    try (Engine engine = Engine.open(Backend.AUTO, 1);
        Oracle oracle = Samples.open(Formula.of(z.square().mean(), w), engine);
        Preconditioner factor = oracle.preconditioner(v, 0, 1)) {
      assertNotNull(factor);
      factor.solveUpper(image);
      oracle.hessianProduct(Batch.ALL, v, image, product);
      factor.solveLower(product);
    }
    assertTrue(Vectors.distance(v, product) < 1e-5 * Vectors.norm(v));
  }
}
