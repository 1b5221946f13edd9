package org.unsaddle.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.unsaddle.cli.Cli.CLASSES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.io.DataFiles;
import org.unsaddle.testing.TestFiles;

class ResultFolderTest {
  @TempDir Path out;

  private Cli classify(Object... more) {
    return Cli.run("fit classify", CLASSES, "--json --out", out, List.of(more));
  }

  private Set<String> files() throws IOException {
    try (Stream<Path> files = Files.list(out)) {
      return files.map(file -> file.getFileName().toString()).collect(Collectors.toSet());
    }
  }

  @Test
  void itHoldsWhatWasPrinted() throws IOException {
    Cli fit = classify().exits(0);
    assertEquals(
        Set.of(
            "x.npy",
            "result.json",
            "trace.csv",
            "model.json",
            "coefficients.csv",
            "checkpoint.bin",
            ".lock"),
        files());
    assertEquals(fit.out(), Files.readString(out.resolve("result.json")));
    List<String> trace = Files.readAllLines(out.resolve("trace.csv"));
    assertEquals("seconds,passes,objective,gradientNorm,escapes", trace.get(0));
    assertEquals(
        fit.number("objective"), Double.parseDouble(trace.get(trace.size() - 1).split(",")[2]));
  }

  @Test
  void anEarlierResultIsReplacedOnlyOnRequestAndLeavesNothingBehind() throws IOException {
    Cli.run("fit pca", CLASSES, "--init zero --solver lbfgs --out", out).exits(1);
    assertTrue(files().containsAll(Set.of("escape.npy", "components.npy", "mean.npy")));
    byte[] before = Files.readAllBytes(out.resolve("result.json"));

    classify().refuses("--overwrite", "--resume");
    Cli.run("certify pca", CLASSES, "--at", out.resolve("x.npy"), "--out", out)
        .refuses("--overwrite");
    Files.delete(out.resolve("checkpoint.bin"));
    classify("--resume").refuses("earlier result", "--overwrite");
    assertArrayEquals(before, Files.readAllBytes(out.resolve("result.json")));

    classify("--overwrite").exits(0);
    assertEquals(7, files().size(), files().toString());
  }

  @Test
  void resumingWithoutACheckpointStartsAfreshAndSaysSo() {
    Cli fit = classify("--resume").exits(0);
    assertTrue(fit.err().contains("starting afresh"), fit.err());
    assertEquals(0, fit.number("earlierRuns"));
  }

  static List<String> solvers() {
    return Unsaddle.solvers();
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void everySolverGoesOnFromWhereItStopped(String solver) throws IOException {
    double stopped =
        classify("--solver", solver, "--eps 1e-12 --max-evaluations 4000")
            .exits(1)
            .number("objective");
    List<String> before = Files.readAllLines(out.resolve("trace.csv"));

    Cli resumed = classify("--solver", solver, "--resume --max-evaluations 20000");
    assertEquals(1, resumed.number("earlierRuns"));
    assertTrue(resumed.number("objective") <= stopped);
    List<String> after = Files.readAllLines(out.resolve("trace.csv"));
    assertEquals(before, after.subList(0, before.size()));
    assertEquals(stopped, Double.parseDouble(after.get(before.size()).split(",")[2]), 1e-14);
  }

  @Test
  void aCheckpointOfAnotherProblemIsRefusedAndSaysWhich() throws IOException {
    classify().exits(0);
    byte[] before = Files.readAllBytes(out.resolve("checkpoint.bin"));
    classify("--resume --l2 0.5").refuses("another objective", "l2=0.5");
    classify("--resume --l1 0.5").refuses("another objective", "l1=0.5");
    classify("--resume --standardize --quiet").refuses("other data");
    Cli.run("fit classify", TestFiles.sample("classes-test.libsvm"), "--resume --out", out)
        .refuses("other data");
    assertArrayEquals(before, Files.readAllBytes(out.resolve("checkpoint.bin")));

    before[before.length / 2] ^= 1;
    Files.write(out.resolve("checkpoint.bin"), before);
    classify("--resume").refuses("checkpoint.bin", "damaged");
  }

  @Test
  void aFolderThatCannotBeMadeIsFoundBeforeTheDataIsRead() throws IOException {
    Path file = Files.writeString(out.resolve("file"), "mine");
    Cli.run("fit classify absent --out", file).refuses("cannot write");
    Cli.run("fit classify absent --out", file.resolve("run")).refuses("cannot write");
    assertEquals("mine", Files.readString(file));
  }

  @Test
  void aFailedWriteKeepsTheEarlierFilesAndTheNewPoint() throws IOException {
    classify().exits(0);
    byte[] point = Files.readAllBytes(out.resolve("x.npy"));
    String result = Files.readString(out.resolve("result.json"));
    Files.createDirectories(out.resolve(".result.json.part").resolve("obstacle"));

    Cli fit = classify("--overwrite --l2 0.5").exits(2);
    assertEquals("certified", fit.text("status"));
    assertArrayEquals(point, Files.readAllBytes(out.resolve("x.npy")));
    assertEquals(result, Files.readString(out.resolve("result.json")));

    Matcher rescue = Pattern.compile("The point is in (.*\\.npy)").matcher(fit.err());
    assertTrue(rescue.find(), fit.err());
    Path rescued = Path.of(rescue.group(1));
    assertEquals(21, DataFiles.readVector(rescued).length);
    Cli.run("certify classify", CLASSES, "--l2 0.5 --at", rescued).exits(0);
    Files.delete(rescued);
  }
}
