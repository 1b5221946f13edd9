package org.unsaddle.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.testing.TestFiles;

class SoftmaxCommandTest {
  private static final Path HOUSES = TestFiles.sample("houses.csv");

  @TempDir Path out;

  /** The values are those of scikit-learn's LogisticRegression, with C = 1 / (n l2). */
  @ParameterizedTest
  @ValueSource(strings = {"--init zero", "--init random --backend java"})
  void probabilitiesAreScikitLearns(String options) {
    Cli fit =
        Cli.run("fit classify", HOUSES, "--target district --json --out", out, options).exits(0);
    assertFalse(fit.out().contains("flat"), fit.out());
    List<String> lines =
        Cli.run("predict", out, HOUSES, "--probabilities").exits(0).out().lines().toList();
    assertEquals(201, lines.size());
    assertEquals("centre,harbour,hills", lines.get(0));
    assertArrayEquals(new double[] {0.0000000, 0.8144617, 0.1855383}, numbers(lines.get(1)), 1e-5);
    assertArrayEquals(
        new double[] {0.9664893, 0.0000002, 0.0335105}, numbers(lines.get(200)), 1e-5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"classify", "mlp"})
  void theLikeliestClassOfAStoredModelIsItsPrediction(String model) throws IOException {
    Path folder = StoredSamplesTest.folder(model);
    List<String> lines =
        Cli.run("predict", folder, StoredSamplesTest.data(model), "--probabilities")
            .exits(0)
            .out()
            .lines()
            .toList();
    List<String> labels = Files.readAllLines(folder.resolve("predictions.txt"));
    assertEquals("no,yes", lines.get(0));
    for (int i = 0; i < labels.size(); i++) {
      double[] p = numbers(lines.get(i + 1));
      assertEquals(1, p[0] + p[1], 1e-15);
      assertEquals(labels.get(i), p[1] > p[0] ? "yes" : "no");
    }
  }

  @Test
  void whatHasNoClassesIsRefused() {
    Cli.run(
            "predict",
            StoredSamplesTest.folder("regress"),
            StoredSamplesTest.data("regress"),
            "--probabilities")
        .refuses("--probabilities", "regress");
    Cli.run("fit classify", HOUSES, "--target price").refuses("Use regress");
    Cli.run("fit classify", HOUSES, "--target district --loss sigmoid").refuses("--positive");
  }

  private static double[] numbers(String line) {
    return Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray();
  }
}
