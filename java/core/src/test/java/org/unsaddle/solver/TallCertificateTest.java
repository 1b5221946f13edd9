package org.unsaddle.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.unsaddle.Unsaddle;
import org.unsaddle.data.Rows;
import org.unsaddle.formula.Expr;
import org.unsaddle.formula.Formula;

/** A sample may speed the certificate of a tall sum, but only all terms may decide it. */
class TallCertificateTest {
  private static final int TERMS = 30_000;
  private static final int D = 120;

  @Test
  void takesFewerPassesThanUnknowns() {
    Result result = atZero(1);
    assertTrue(result.isCertified(), result.message());
    assertTrue(result.counts().hessianProducts() < D / 2 * TERMS, result.counts().toString());
  }

  @Test
  void seesTheOneTermThatMakesASaddle() {
    Result result = atZero(-TERMS);
    assertEquals(Status.SADDLE, result.status(), result.message());
  }

  /**
   * The Hessian of the mean of wᵢ(1 − cos aᵢ·x) at 0 is the mean of wᵢaᵢaᵢᵀ. All weights but one
   * are 1, and no entry exceeds 1.
   */
  private static Result atZero(double oneWeight) {
    SplittableRandom random = new SplittableRandom(1);
    double[][] rows = new double[TERMS][];
    double[][] weights = new double[TERMS][];
    for (int i = 0; i < TERMS; i++) {
      rows[i] = random.doubles(D, -1, 1).toArray();
      weights[i] = new double[] {i == 777 ? oneWeight : 1};
    }
    try (Rows a = Rows.of(rows);
        Rows w = Rows.of(weights)) {
      Expr x = Expr.unknown(D, 1);
      Formula f = Formula.of(Expr.data(a).matmul(x).cos().neg().add(1).mul(Expr.data(w)).mean(), x);
      return Unsaddle.certify(f, new double[D], Options.defaults().withEps(1e-6).withEpsH(1e-4));
    }
  }
}
