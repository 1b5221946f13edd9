package org.unsaddle.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.io.DataFiles;
import org.unsaddle.spark.internal.cli.SparkFitCommand;
import org.unsaddle.testing.TestFiles;

class SparkFitTest {
  static final String SIGMOID = "--loss sigmoid --l2 1e-4 --init zero --eps 1e-8 --json";

  private static final Path CLASSES = TestFiles.sample("classes.libsvm");
  private static JavaSparkContext spark;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    spark = new JavaSparkContext(Sparks.builder("local[2]").getOrCreate().sparkContext());
  }

  @AfterAll
  static void stop() {
    if (spark != null) {
      spark.stop();
    }
  }

  @AfterEach
  void nothingStaysCached() {
    assertTrue(spark.getPersistentRDDs().isEmpty());
  }

  private static Invocation run(Object... parts) {
    return Invocation.of(() -> new SparkFitCommand(spark), parts);
  }

  private static JsonObject sameAsFit(String model, Path data, String options, int partitions) {
    return run("spark-fit", model, data, options, "--json --partitions", partitions)
        .agreesWith(run("fit", model, data, options, "--json"));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7})
  void censusDataIsCertifiedAtTheLocalObjective(int partitions) {
    JsonObject json = sameAsFit("classify", TestFiles.shared("libsvm/a9a"), SIGMOID, partitions);
    assertEquals(partitions, json.get("partitions").getAsInt());
    assertEquals(0, json.get("failureProbability").getAsDouble());
    assertTrue(json.get("rounds").getAsInt() <= 60, json.toString());
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7})
  void wideTextIsCertifiedAtTheLocalObjective(int partitions) {
    sameAsFit("classify", TestFiles.shared("libsvm/reuters.trn.bz2"), SIGMOID, partitions);
  }

  @Test
  void predictReadsTheModel() {
    Path test = TestFiles.sample("classes-test.libsvm");
    Path local = folder.resolve("local");
    Path remote = folder.resolve("remote");
    JsonObject json =
        run("spark-fit classify", CLASSES, "--eps 1e-9 --json --test", test, "--out", remote)
            .certified();
    JsonObject expected =
        run("fit classify", CLASSES, "--eps 1e-9 --json --test", test, "--out", local).certified();
    assertEquals(expected.get("test"), json.get("test"));
    assertTrue(json.keySet().containsAll(expected.keySet()));
    Invocation predictions = run("predict", remote, test);
    assertEquals(0, predictions.status(), predictions.err());
    assertEquals(run("predict", local, test).out(), predictions.out());
  }

  @Test
  void pcaLeavesTheSaddleInThreeRounds() {
    JsonObject json = sameAsFit("pca", CLASSES, "--rank 3 --init zero --eps 1e-9", 3);
    assertTrue(json.getAsJsonObject("counts").get("escapes").getAsInt() > 0);
    assertEquals(3, json.get("rounds").getAsInt());
    Invocation stuck = run("spark-fit pca", CLASSES, "--init zero --solver lbfgs --json");
    assertEquals(1, stuck.status());
    assertEquals("saddle", stuck.json().get("status").getAsString());
  }

  @Test
  void takesTheOptionsAndFormatsOfFit() {
    Path houses = TestFiles.sample("houses.csv");
    Path images = TestFiles.sample("fashion-images-idx3-ubyte.gz");
    sameAsFit("regress", houses, "--target price --standardize --l2 1e-3 --eps 1e-7", 3);
    sameAsFit("regress", CLASSES, "--loss cauchy --scale 2 --no-intercept --eps 1e-9", 2);
    sameAsFit("classify", CLASSES, "--standardize --l2 1e-2 --eps 1e-9", 2);
    sameAsFit("classify", CLASSES, "--l1 1e-2 --eps 1e-7 --backend java", 2);
    sameAsFit("pca", images, "--rank 2 --eps 1e-6", 2);
  }

  /** The rows are sorted by label, so that no partition holds every class. */
  private Path fourClasses(String addedEntry) throws IOException {
    List<String> lines = Files.readAllLines(CLASSES);
    List<String> relabelled = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      int label = (line.startsWith("-") ? 2 : 9) + i % 2;
      relabelled.add(label + line.substring(line.indexOf(' ')) + addedEntry);
    }
    return Files.write(folder.resolve("four"), relabelled.stream().sorted().toList());
  }

  @Test
  void softmaxAndL1EndWhereFitDoesInFewRounds() throws IOException {
    Path four = fourClasses("");
    assertTrue(sameAsFit("classify", four, "--l2 1e-3", 5).get("rounds").getAsInt() <= 15);
    assertTrue(sameAsFit("classify", four, "--l1 3e-3", 2).get("rounds").getAsInt() <= 15);
    assertTrue(sameAsFit("classify", CLASSES, "--l1 1e-2", 3).get("rounds").getAsInt() <= 12);
    assertTrue(sameAsFit("regress", CLASSES, "--l1 1e-2", 3).get("rounds").getAsInt() <= 6);
  }

  @Test
  @Tag("slow")
  void softmaxEndsWhereFitDoesFromAnyStartAndOnWideRows() throws IOException {
    sameAsFit("classify", fourClasses(""), "--l1 3e-3 --init random --no-intercept", 2);
    Path wide = fourClasses(" 700:0.1");
    sameAsFit("classify", wide, "--l2 0.1", 2);
    sameAsFit("classify", wide, "--l2 0.1 --l1 0.02 --no-intercept", 2);
  }

  @Test
  void resumesOnOtherPartitionsButNotOnOtherRows() throws IOException {
    Path out = folder.resolve("out");
    Invocation cut =
        run(
            "spark-fit classify",
            CLASSES,
            SIGMOID,
            "--max-evaluations 3000 --partitions 2 --out",
            out);
    assertEquals("budget", cut.json().get("status").getAsString());
    List<String> lines = Files.readAllLines(CLASSES);
    Path fewer = Files.write(folder.resolve("fewer"), lines.subList(0, lines.size() - 1));
    run("spark-fit classify", fewer, SIGMOID, "--resume --out", out).refusedWith("other data");
    JsonObject json =
        run("spark-fit classify", CLASSES, SIGMOID, "--partitions 5 --resume --out", out)
            .certified();
    assertEquals(1, json.get("earlierRuns").getAsInt());
  }

  @Test
  void aFolderOfMixedFilesIsTheirConcatenation() throws IOException {
    List<String> lines = Files.readAllLines(CLASSES);
    Path parts = Files.createDirectory(folder.resolve("parts [1]"));
    Files.writeString(parts.resolve("a:0"), String.join("\r\n", lines.subList(0, 70)));
    gzip(parts.resolve("b"), String.join("\n", lines.subList(70, 150)));
    Files.writeString(parts.resolve("c"), "");
    gzip(parts.resolve("d.gz"), "");
    Files.write(parts.resolve("e"), lines.subList(150, lines.size()), StandardCharsets.UTF_16);
    Files.writeString(parts.resolve("_SUCCESS"), "not data");
    Invocation local = run("fit classify", CLASSES, "--eps 1e-9 --json");
    for (int partitions : new int[] {1, 9}) {
      JsonObject json =
          run("spark-fit classify", parts, "--eps 1e-9 --json --partitions", partitions)
              .agreesWith(local);
      assertEquals(
          local.json().getAsJsonObject("data").get("rows"),
          json.getAsJsonObject("data").get("rows"));
    }
  }

  @Test
  void partitionsMayBeEmptyOrLackAClassOrIndexZero() throws IOException {
    Path data = Files.writeString(folder.resolve("data"), "no 1:1\nno 0:2 1:-1\nyes 5:1\nyes\n");
    sameAsFit("classify", data, "--l2 0.1 --eps 1e-10", 11);
  }

  @Test
  void theSameCommandGivesTheSameBits() {
    for (String name : List.of("a", "b")) {
      run(
          "spark-fit classify",
          CLASSES,
          "--init random --partitions 7 --out",
          folder.resolve(name));
    }
    assertArrayEquals(
        DataFiles.readVector(folder.resolve("a/x.npy")),
        DataFiles.readVector(folder.resolve("b/x.npy")));
  }

  @Test
  void aBadRowIsNamedByFileAndLine() throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(CLASSES));
    lines.set(180, "1 4:");
    lines.set(lines.size() - 1, "1 2:1 2:5");
    Path plain = Files.write(folder.resolve("plain"), lines);
    Path packed = gzip(folder.resolve("packed"), String.join("\n", lines));
    for (Path data : List.of(plain, packed)) {
      run("spark-fit classify", data, "--partitions 7")
          .refusedWith(data + ", line 181: '4:' has no value");
    }
  }

  @Test
  void measurementsAreNoClassesAndHideNoWord() throws IOException {
    List<String> lines =
        new ArrayList<>(IntStream.range(0, 3000).mapToObj(i -> i + " 1:" + i % 7).toList());
    Path data = Files.write(folder.resolve("data"), lines);
    sameAsFit("regress", data, "--eps 1e-6", 2);
    run("spark-fit classify", data).refusedWith("use regress for measurements");
    lines.set(2999, "NaN 1:1");
    run("spark-fit regress", Files.write(data, lines)).refusedWith("line 3000: the label 'NaN'");
  }

  @Test
  void unusableInputIsRefused() throws IOException {
    run("spark-fit classify", folder.resolve("absent")).refusedWith("no such file");
    run("spark-fit classify", folder).refusedWith("there are no rows");
    run("spark-fit classify", Files.writeString(folder.resolve("empty"), ""))
        .refusedWith("no rows");
    run("spark-fit classify", Files.writeString(folder.resolve("one"), "1 1:1\n1 2:1\n"))
        .refusedWith("nothing to separate");
    run("spark-fit regress", Files.writeString(folder.resolve("word"), "1 1:1\nNaN 2:1\n"))
        .refusedWith("'NaN' is not a finite number");
    Path cut = gzip(folder.resolve("cut"), Files.readString(CLASSES).repeat(9));
    byte[] whole = Files.readAllBytes(cut);
    Files.write(cut, Arrays.copyOf(whole, whole.length - 100));
    run("spark-fit classify", cut).refusedWith("cut off");
    run("spark-fit classify -").refusedWith("pipe");
  }

  @Test
  void tablesMustAgreeInTheirColumns() throws IOException {
    Files.writeString(folder.resolve("a.csv"), "u,v,y\n1,2,3\n2,1,4\n");
    Files.writeString(folder.resolve("b.csv"), "v,u,y\n5,2,3\n2,7,1\n");
    run("spark-fit regress", folder).refusedWith("differ in their columns");
  }

  @Test
  void whatCannotRunOnSparkIsRefused() {
    run("spark-fit mlp", CLASSES).refusedWith("spark-fit fits classify, regress, pca");
    run("spark-fit classify", CLASSES, "--partitions 0").refusedWith("--partitions");
    run("spark-fit classify", CLASSES, "--solver sgd")
        .refusedWith("would need a round trip for every small batch; use one of auto");
  }

  private static Path gzip(Path file, String text) throws IOException {
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write(text.getBytes(StandardCharsets.UTF_8));
    }
    return file;
  }
}
