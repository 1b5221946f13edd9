package org.unsaddle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonArray;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.io.DataFiles;
import org.unsaddle.testing.TestFiles;

class EigCommandTest {
  private static final Path LAPLACIAN = TestFiles.sample("shifted-laplacian.mtx");

  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(strings = {"lanczos", "shift-invert"})
  void itFindsAndSavesTheEigenpairOfALaplacian(String finder) {
    Cli eig = Cli.run("eig", LAPLACIAN, "--json --curvature", finder, "--out", scratch).exits(0);
    assertEquals(1 - 2 * Math.cos(Math.PI / 101), eig.number("minEigenvalue"), 1e-7);
    assertEquals(finder, eig.text("curvature"));
    assertTrue(eig.number("residual") < 1e-6 && eig.number("products") > 0);
    assertEquals(Set.of("load", "solve"), eig.json().getAsJsonObject("seconds").keySet());

    double[] vector = DataFiles.readVector(scratch.resolve("x.npy"));
    for (int i = 0; i < 100; i++) {
      double expected = Math.sqrt(2.0 / 101) * Math.sin(Math.PI * (i + 1) / 101);
      assertEquals(expected, Math.abs(vector[i]), 1e-4);
    }
    Cli.run("eig", LAPLACIAN, "--out", scratch).refuses("--overwrite");
  }

  @Test
  void aCountGivesThatManyInAscendingOrder() {
    Cli eig = Cli.run("eig", LAPLACIAN, "--count 3 --json --out", scratch).exits(0);
    JsonArray values = eig.json().getAsJsonArray("eigenvalues");
    double[] vectors = DataFiles.readVector(scratch.resolve("vectors.npy"));
    assertEquals(3, values.size());
    assertEquals(eig.number("minEigenvalue"), values.get(0).getAsDouble());
    for (int j = 0; j < 3; j++) {
      double angle = Math.PI * (j + 1) / 101;
      assertEquals(1 - 2 * Math.cos(angle), values.get(j).getAsDouble(), 1e-7);
      assertEquals(Math.sqrt(2.0 / 101) * Math.sin(angle), Math.abs(vectors[100 * j]), 1e-4);
    }
    Cli.run("eig", LAPLACIAN, "--count 101").refuses("from 1 to 100");
  }

  @Test
  void aSpentBudgetExitsWithOne() {
    Cli eig = Cli.run("eig", LAPLACIAN, "--curvature lanczos --max-evaluations 5 --json").exits(1);
    assertFalse(eig.json().get("converged").getAsBoolean());
  }

  @Test
  void aMatrixThatIsNotSymmetricIsRefused() throws IOException {
    Cli.run("eig", Files.writeString(scratch.resolve("a.csv"), "1,2\n3,4\n")).refuses("symmetric");
  }
}
