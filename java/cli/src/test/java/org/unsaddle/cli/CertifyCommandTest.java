package org.unsaddle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.unsaddle.cli.Cli.CLASSES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.unsaddle.io.DataFiles;
import org.unsaddle.testing.TestFiles;

class CertifyCommandTest {
  @TempDir Path scratch;

  @Test
  void aSuccessOfSciPyIsASaddleWithTheSavedCurvature() throws IOException {
    Path point = TestFiles.sample("scipy-pca.npy");
    Path out = scratch.resolve("verdict");
    Cli verdict = judge(point, "--out", out).exits(1);
    assertEquals("saddle", verdict.text("status"));

    double step = 1e-2;
    double[] direction = DataFiles.readVector(out.resolve("escape.npy"));
    double secondDifference =
        valueAlong(point, direction, step)
            + valueAlong(point, direction, -step)
            - 2 * verdict.number("objective");
    assertTrue(verdict.number("minCurvature") < -1);
    assertEquals(verdict.number("minCurvature"), secondDifference / (step * step), 1e-2);
  }

  @Test
  void theResultOfAFitIsCertifiedAndZeroIsNotStationary() throws IOException {
    Cli fit = Cli.run("fit classify", CLASSES, "--json --out", scratch).exits(0);
    Cli verdict = Cli.run("certify classify", CLASSES, "--json --at", scratch.resolve("x.npy"));
    assertEquals(fit.number("objective"), verdict.exits(0).number("objective"), 1e-14);

    Path zero = scratch.resolve("zero.npy");
    DataFiles.writeNpy(zero, new double[21]);
    verdict = Cli.run("certify classify", CLASSES, "--loss logistic --json --at", zero).exits(1);
    assertEquals("not-stationary", verdict.text("status"));
    assertEquals(Math.log(2), verdict.number("objective"), 1e-14);
  }

  @Test
  void aPointOfTheWrongSizeIsRefusedWithBothSizes() throws IOException {
    Path point = Files.writeString(scratch.resolve("point.csv"), "1,2\n3,4\n");
    Cli.run("certify classify", CLASSES, "--at", point)
        .refuses("point.csv", "4 entries", "21 unknowns");
  }

  private static Cli judge(Path point, Object... more) {
    return Cli.run("certify pca", Cli.IMAGES, "--rank 2 --json --at", point, List.of(more));
  }

  private double valueAlong(Path point, double[] direction, double step) throws IOException {
    double[] x = DataFiles.readVector(point);
    for (int i = 0; i < x.length; i++) {
      x[i] += step * direction[i];
    }
    Path moved = scratch.resolve("moved.npy");
    DataFiles.writeNpy(moved, x);
    return judge(moved, "--max-evaluations 1").number("objective");
  }
}
