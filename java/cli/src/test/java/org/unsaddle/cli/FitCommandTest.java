package org.unsaddle.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.unsaddle.cli.Cli.CLASSES;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Rows;
import org.unsaddle.io.DataFiles;
import org.unsaddle.testing.TestFiles;

class FitCommandTest {
  @TempDir Path scratch;

  @Test
  void printsTheDocumentedKeysAndNothingOnStandardError() {
    Cli fit = Cli.run("fit classify", CLASSES, "--backend java --json").exits(0);
    JsonObject json = fit.json();
    String keys =
        "status message objective gradientNorm eps epsH minCurvature failureProbability solver"
            + " backend counts seconds model modelOptions data options seed version formatVersion";
    assertTrue(json.keySet().containsAll(List.of(keys.split(" "))), fit.out());
    assertEquals(
        Set.of("gradients", "hessianProducts", "values", "curvatureSearches", "escapes"),
        json.getAsJsonObject("counts").keySet());
    assertEquals(Set.of("load", "solve", "certify"), json.getAsJsonObject("seconds").keySet());
    assertEquals("certified", fit.text("status"));
    assertEquals("java", fit.text("backend"));
    assertEquals("", fit.err());
  }

  @Test
  void saysWhichMethodRan() {
    Cli named = Cli.run("fit classify", CLASSES, "--solver svrg --json").exits(0);
    assertEquals("svrg in the metric", named.text("method"));
    String summary = Cli.run("fit classify", CLASSES).exits(0).out();
    assertTrue(summary.lines().anyMatch(line -> line.matches(" *method +L-BFGS")), summary);
  }

  @Test
  void restartsReportTheValuesThatTheyMet() {
    Cli fit = Cli.run("fit classify", CLASSES, "--restarts 3 --json").exits(0);
    // The logistic loss is convex, so all four descents end at its one minimum.
    assertEquals(1, fit.json().getAsJsonArray("minima").size(), fit.out());
    JsonObject lowest = fit.json().getAsJsonArray("minima").get(0).getAsJsonObject();
    assertEquals(4, lowest.get("count").getAsInt());
    assertEquals(
        fit.json().get("objective").getAsDouble(), lowest.get("objective").getAsDouble(), 1e-9);
    assertTrue(
        Cli.run("fit classify", CLASSES, "--restarts -1").exits(2).err().contains("--restarts"));
  }

  @Test
  void theObjectiveFollowsFromTheSavedPointAndTheOptions() {
    Cli fit =
        Cli.run(
                "fit classify",
                CLASSES,
                "--loss sigmoid --positive -1 --l2 0.01 --l1 0.02 --json --out",
                scratch)
            .exits(0);
    double[] x = DataFiles.readVector(scratch.resolve("x.npy"));
    double expected = 0;
    try (Dataset data = DataFiles.readDataset(CLASSES)) {
      double[] labels = data.labels().values();
      for (int i = 0; i < labels.length; i++) {
        double margin = x[20];
        for (int j = 0; j < 20; j++) {
          margin += data.rows().get(i, j) * x[j];
        }
        expected += 1 / (1 + Math.exp(-labels[i] * margin)) / labels.length;
      }
    }
    expected += Arrays.stream(x, 0, 20).map(w -> 0.005 * w * w + 0.02 * Math.abs(w)).sum();
    assertEquals(expected, fit.number("objective"), 1e-12);
    assertTrue(Arrays.stream(x).anyMatch(w -> w == 0));
  }

  @Test
  void aFirstOrderSolverOnASaddleExitsWithOneAndLeadsWithTheVerdict() {
    Cli fit = Cli.run("fit pca", CLASSES, "--rank 2 --init zero --solver lbfgs").exits(1);
    assertTrue(fit.out().startsWith("Saddle: "), fit.out());
  }

  @Test
  void figuresThatAreNotFiniteAreNull() throws IOException {
    Path start = scratch.resolve("huge.npy");
    double[] huge = new double[20];
    Arrays.fill(huge, 1e200);
    DataFiles.writeNpy(start, huge);
    Cli fit =
        Cli.run("fit phase", CLASSES, "--json --init", start, "--out", scratch.resolve("run"));
    assertEquals("non-finite", fit.exits(1).text("status"));
    assertTrue(fit.json().get("objective").isJsonNull());
  }

  @Test
  void budgetsEndTheRun() {
    assertEquals(
        "budget", Cli.run("fit pca", CLASSES, "--max-seconds 0 --json").exits(1).text("status"));
    Cli fit = Cli.run("fit classify", CLASSES, "--solver gd --max-evaluations 8e3 --json").exits(1);
    assertEquals("budget", fit.text("status"));
    assertEquals(20, fit.number("passes"), 2);
  }

  @Test
  void aFixedParameterReachesTheSolver() {
    Cli fit = Cli.run("fit classify", CLASSES, "--set memory=3 --json").exits(0);
    assertEquals(3, fit.json().getAsJsonObject("parameters").get("memory").getAsDouble());
  }

  @Test
  void theSeedFixesTheRandomStart() {
    String command = "--init random --max-evaluations 1 --json --seed";
    double first = Cli.run("fit pca", CLASSES, command, 1).number("objective");
    assertEquals(first, Cli.run("fit pca", CLASSES, command, 1).number("objective"));
    assertNotEquals(first, Cli.run("fit pca", CLASSES, command, 2).number("objective"));
  }

  @Test
  void theTestAccuracyIsThatOfThePredictions() throws IOException {
    Path test = TestFiles.sample("classes-test.libsvm");
    Cli fit = Cli.run("fit classify", CLASSES, "--json --test", test, "--out", scratch).exits(0);
    List<String> predicted = Cli.run("predict", scratch, test).exits(0).out().lines().toList();
    List<String> rows = Files.readAllLines(test);
    int right = 0;
    for (int i = 0; i < rows.size(); i++) {
      right += rows.get(i).split(" ")[0].equals(predicted.get(i)) ? 1 : 0;
    }
    assertTrue(right > 70);
    assertEquals(right / 100.0, fit.json().getAsJsonObject("test").get("accuracy").getAsDouble());
  }

  @Test
  void aTestFileWithOtherLabelsIsRefusedBeforeTheRun() throws IOException {
    Path test = Files.writeString(scratch.resolve("test.libsvm"), "7 1:1\n8 2:1\n");
    Path run = scratch.resolve("run");
    Cli.run("fit classify", CLASSES, "--test", test, "--out", run).refuses("test.libsvm", "'7'");
    assertTrue(Files.notExists(run.resolve("checkpoint.bin")));
  }

  @Test
  void pcaSavesItsComponentsAndVariances() throws IOException {
    Path data = Files.writeString(scratch.resolve("a.csv"), "3,0,5\n-3,0,5\n0,1,5\n0,-1,5\n");
    Path run = scratch.resolve("run");
    Cli.run("fit pca", data, "--rank 2 --init zero --eps 1e-10 --out", run).exits(0);
    try (Rows components = DataFiles.readMatrix(run.resolve("components.npy"))) {
      assertArrayEquals(new double[] {1, 0, 0}, components.row(0), 1e-8);
      assertArrayEquals(new double[] {0, 1, 0}, components.row(1), 1e-8);
    }
    assertArrayEquals(
        new double[] {4.5, 0.5}, DataFiles.readVector(run.resolve("variances.npy")), 1e-8);
  }

  @Test
  void theReaderFlagsReachTheReader() throws IOException {
    Path data =
        Files.writeString(
            scratch.resolve("odd.txt"),
            "1|2|3|4\ny|id|a|zone\n2,5|7|1|1\n4,5|3|2|1\n17,5|9|3|2\nNA|1|9|2\n19,5|4|4|2\n");
    Cli fit =
        Cli.run(
                "fit regress",
                data,
                "--format csv --separator | --decimal comma --header yes --skip-lines 1",
                "--encoding UTF-8 --target y --ignore-columns id --text-columns zone",
                "--missing drop --standardize --l2 0 --eps 1e-9 --json")
            .exits(0);
    assertEquals(4, fit.json().getAsJsonObject("data").get("rows").getAsInt());
    assertEquals(3, fit.json().getAsJsonObject("data").get("columns").getAsInt());
    assertEquals(0, fit.number("objective"), 1e-12);
  }

  @Test
  void theOutputDoesNotDependOnTheLocale() throws IOException {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag("tr-TR"));
    try {
      String summary = Cli.run("fit CLASSIFY", CLASSES, "--loss LOGISTIC --out", scratch).out();
      assertTrue(summary.contains("0.2013"), summary);
    } finally {
      Locale.setDefault(before);
    }
    for (String line : Files.readAllLines(scratch.resolve("trace.csv"))) {
      assertEquals(5, line.split(",", -1).length, line);
    }
  }
}
