package org.unsaddle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.io.DataFiles;
import org.unsaddle.io.ReadOptions;
import org.unsaddle.testing.TestFiles;

/** Files as other tools write them, and output that must stay safe. */
class AwkwardFilesTest {
  @TempDir Path scratch;

  private Path file(String text) throws IOException {
    return Files.writeString(Files.createTempFile(scratch, "data", ".txt"), text);
  }

  private Path npy(String type, String shape, ByteBuffer data) throws IOException {
    String fields =
        "{'descr': '" + type + "', 'fortran_order': False, 'shape': (" + shape + "), }\n";
    String header = "\u0093NUMPY\1\0" + (char) fields.length() + "\0" + fields;
    Path file =
        Files.writeString(
            Files.createTempFile(scratch, "array", ".npy"), header, StandardCharsets.ISO_8859_1);
    return Files.write(file, data.array(), StandardOpenOption.APPEND);
  }

  private static ByteBuffer bytes(int count) {
    return ByteBuffer.allocate(count).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static int rows(Cli fit) {
    return fit.json().getAsJsonObject("data").get("rows").getAsInt();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "month,1949,1950,1951,1952,1953",
        "city,2020,2010,2000,1991,1981",
        "id,400,402.5,405,407.5,410"
      })
  void aHeaderOfYearsOrWavelengthsIsNoRow(String header) throws IOException {
    Path wide = Tables.write(scratch, header, 6, i -> "row" + i + "," + i + ",7," + i * i + ",3,8");
    Path out = scratch.resolve("out");
    Cli fit = Cli.run("fit pca", wide, "--json --out", out).exits(0);
    assertEquals(6, rows(fit));
    assertTrue(fit.err().contains("--header no"), fit.err());
    assertEquals(6, Cli.run("predict", out, wide).out().lines().count());
    assertEquals(7, rows(Cli.run("fit pca", wide, "--header no --json")));
  }

  @Test
  void rowsOfYearsAreData() throws IOException {
    assertEquals(
        3,
        rows(
            Cli.run(
                "fit pca", file("1901,1920,1980\n1850,1877,1912\n1940,1961,2003\n"), "--json")));
  }

  @Test
  void publicTablesGiveThePublishedValues() {
    Cli flights =
        Cli.run("fit pca", TestFiles.shared("faults/flights-wide.csv"), "--json").exits(0);
    assertEquals(12, rows(flights));
    assertEquals(23165.19, flights.json().getAsJsonArray("variances").get(0).getAsDouble(), 0.005);
    assertEquals(233.72, flights.json().getAsJsonArray("variances").get(1).getAsDouble(), 0.005);
    Cli dow = Cli.run("fit regress", TestFiles.shared("faults/dowjones.csv"), "--json").exits(0);
    assertEquals(10381.1, dow.number("objective"), 0.05);
    JsonObject slope = dow.json().getAsJsonArray("coefficients").get(0).getAsJsonObject();
    assertEquals(0.03708, slope.get("coefficient").getAsDouble(), 5e-6);
    Cli correlations =
        Cli.run("eig", TestFiles.shared("faults/corr-float32.npy"), "--json").exits(0);
    assertEquals(1.33e-4, correlations.number("minEigenvalue"), 5e-7);
  }

  @Test
  void datesServeAsAColumnAndAsTheTarget() throws IOException {
    Path line =
        Tables.write(
            scratch,
            "day,price",
            40,
            i -> LocalDate.of(1970, 1, 1).plusDays(7L * i) + "," + (3 + 14 * i));
    Path out = scratch.resolve("out");
    assertTrue(Cli.run("fit regress", line, "--out", out).exits(0).out().contains("day (per day)"));
    assertEquals(
        3 + 2 * 365,
        Double.parseDouble(Cli.run("predict", out, file("day\n1 Jan 1971\n")).out()),
        1e-6);
    Cli.run("fit regress", line, "--target day --overwrite --out", out).exits(0);
    assertEquals(50, Double.parseDouble(Cli.run("predict", out, file("price\n103\n")).out()), 1e-6);
    Path unclear = file("day,price\n01/02/2024,1\n01/03/2024,3\n01/04/2024,4\n");
    Cli.run("fit regress", unclear).refuses("line 2", "--date-order dmy");
    assertEquals(
        1.0 / 36,
        Cli.run("fit regress", unclear, "--date-order mdy --json").number("objective"),
        1e-9);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'x','kind'\n'1','a'\n'2.5','a'\n'7','b'\n'9','b'\n",
        "x kind\n'1' 'a'\n2.5 a\n'7' 'b'\n9 b\n",
        "'x', 'kind'\n1, 'a'\n2.5, 'a'\n'7', 'b, c'\n9, 'b, c'\n",
        "x,kind\n1,a\n2.5,a\n'7','b, c'\n9,'b, c'\n"
      })
  void singleQuotesAreQuotes(String table) throws IOException {
    Cli plain = Cli.run("fit classify", file("x,kind\n1,a\n2.5,a\n7,b\n9,b\n"), "--json");
    Cli quoted = Cli.run("fit classify", file(table), "--json").exits(0);
    assertEquals(plain.number("objective"), quoted.number("objective"));
    assertEquals("kind", quoted.text("target"));
  }

  @Test
  void apostrophesAreNot() throws IOException {
    Path table = file("x,who\n1,'tis\n2,'tis\n7,the boys'\n9,the boys'\n");
    Cli.run("fit classify", table, "--out", scratch.resolve("out")).exits(0);
    assertEquals(
        "'tis\n'tis\nthe boys'\nthe boys'\n",
        Cli.run("predict", scratch.resolve("out"), table).out());
  }

  @Test
  void aFloatMatrixMayBeOffByARoundingButNoMore() throws IOException {
    ByteBuffer close = bytes(16).putFloat(1).putFloat(0.3f).putFloat(Math.nextUp(0.3f)).putFloat(1);
    assertEquals(
        0.7,
        Cli.run("eig", npy("<f4", "2, 2", close), "--json").exits(0).number("minEigenvalue"),
        1e-7);
    Cli.run("eig", npy("<f4", "2, 2", close.putFloat(8, 0.3001f))).refuses("not symmetric");
    Cli.run("eig", file("10000000,1\n2,10000000\n")).refuses("not symmetric");
  }

  @Test
  void gzipMayEndInZerosButNotInOtherBytes() throws IOException {
    Path packed = scratch.resolve("classes.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
      Files.copy(Cli.CLASSES, out);
    }
    Files.write(packed, new byte[200_000], StandardOpenOption.APPEND);
    assertEquals(
        DataFiles.readDataset(Cli.CLASSES).fingerprint(),
        DataFiles.readDataset(packed).fingerprint());
    Files.write(packed, new byte[] {7}, StandardOpenOption.APPEND);
    Cli.run("fit classify", packed).refuses("damaged");
  }

  @Test
  void longIdsThatFloatsWouldMergeAreTwoClasses() throws IOException {
    long id = 1L << 53;
    Path rows = file("1\n2\n8\n9\n");
    Path array =
        npy("<i8", "4,", bytes(32).putLong(id + 1).putLong(id + 1).putLong(id).putLong(id));
    String expected = (id + 1) + "\n" + (id + 1) + "\n" + id + "\n" + id + "\n";
    for (Path labels : List.of(array, file(expected))) {
      Path out = scratch.resolve("out");
      Cli fit =
          Cli.run("fit classify", rows, "--labels", labels, "--json --overwrite --out", out)
              .exits(0);
      assertEquals(id + 1, fit.json().getAsJsonObject("modelOptions").get("positive").getAsLong());
      assertEquals(expected, Cli.run("predict", out, rows).out());
    }
  }

  @Test
  void controlCharactersNeverReachTheTerminal() throws IOException {
    Path table =
        Tables.write(
            scratch, "x\033[2J,y\u009b", 40, i -> i + (i < 20 ? ",\"a\nb\"" : ",\033[31mred"));
    Path out = scratch.resolve("out");
    Cli fit = Cli.run("fit classify", table, "--out", out).exits(0);
    Cli predict = Cli.run("predict", out, table).exits(0);
    assertEquals(40, predict.out().lines().count());
    assertTrue(predict.out().startsWith("a\\nb\n"), predict.out());
    Cli json = Cli.run("fit classify", table, "--json");
    assertEquals("y\u009b", json.text("target"));
    for (Cli run :
        List.of(
            fit,
            predict,
            json,
            Cli.run("predict", out, table, "--probabilities").exits(0),
            Cli.run("fit classify", table, "--positive none").exits(2))) {
      assertTrue(
          (run.out() + run.err()).chars().noneMatch(c -> c != '\n' && Character.isISOControl(c)),
          run.toString());
    }
  }

  @Test
  void textAsTheTargetOfRegressNamesFileColumnAndFlag() throws IOException {
    Path table = file("x,y,colour\n1,2,red\n2,3,blue\n3,5,red\n");
    Cli.run("fit regress", table).refuses(table.toString(), "'colour'", "--target");
    Path sparse = file("red 1:1\nblue 1:2\n");
    Cli.run("fit regress", sparse).refuses(sparse.toString(), "'red'", "classify");
  }

  @Test
  void libsvmRowsForAModelOfATableAreWarnedOf() throws IOException {
    Path out = scratch.resolve("out");
    Cli.run("fit regress", TestFiles.sample("houses.csv"), "--out", out).exits(0);
    assertTrue(Cli.run("predict", out, file("0 1:80 2:3\n")).err().contains("trained on a table"));
  }

  /** Ratings from 1 to 5: offsets and noise, and with {@code taste} a product of two factors. */
  private Path ratings(double taste, long seed) throws IOException {
    double[] traits = new Random(0).doubles(600, -1, 1).toArray();
    Random random = new Random(seed);
    return Tables.write(
        scratch,
        "user,item,rating",
        4000,
        k -> {
          int user = k / 20;
          int item = 200 + random.nextInt(100);
          double rating =
              3.5
                  + traits[user]
                  + traits[item]
                  + taste * traits[300 + user] * traits[300 + item]
                  + 0.8 * random.nextGaussian();
          return user + "," + item + "," + Math.max(1, Math.min(5, Math.round(rating)));
        });
  }

  private static double testError(Cli fit) {
    return fit.exits(0).json().getAsJsonObject("test").get("rmse").getAsDouble();
  }

  /** The test error of user and item means, each shrunk as if by three more ratings. */
  private static double errorOfOffsets(Path train, Path test) {
    var ratings = DataFiles.readRatings(train, ReadOptions.defaults().withWarnings(line -> {}));
    var held = DataFiles.readRatings(test, ReadOptions.defaults().withWarnings(line -> {}));
    int[][] ids = {ratings.userIndices(), ratings.itemIndices()};
    double[] values = ratings.values();
    double mean = Arrays.stream(values).average().orElseThrow();
    double[][] offsets = new double[2][200];
    for (int sweep = 0; sweep < 100; sweep++) {
      int side = sweep % 2;
      double[] sums = new double[200];
      double[] counts = new double[200];
      for (int k = 0; k < values.length; k++) {
        sums[ids[side][k]] += values[k] - mean - offsets[1 - side][ids[1 - side][k]];
        counts[ids[side][k]]++;
      }
      Arrays.setAll(offsets[side], id -> sums[id] / (counts[id] + 3));
    }
    int[] users = held.userIndices();
    int[] items = held.itemIndices();
    double[] truth = held.values();
    return Math.sqrt(
        IntStream.range(0, truth.length)
            .mapToDouble(
                k -> Math.pow(mean + offsets[0][users[k]] + offsets[1][items[k]] - truth[k], 2))
            .average()
            .orElseThrow());
  }

  @Test
  void fewNoisyRatingsAreFittedNoWorseThanByOffsetsAlone() throws IOException {
    for (double taste : new double[] {0, 3}) {
      Path train = ratings(taste, 1);
      Path test = ratings(taste, 2);
      double error = testError(Cli.run("fit complete", train, "--json --test", test));
      assertTrue(
          error < (taste == 0 ? 1.002 : 0.9) * errorOfOffsets(train, test), taste + ": " + error);
    }
  }

  @Test
  void clippingKeepsToTheRangeSeen() throws IOException {
    Path train = ratings(0, 1);
    Path out = scratch.resolve("out");
    Cli.run("fit complete", train, "--out", out).exits(0);
    List<Double> raw = Cli.run("predict", out, train).out().lines().map(Double::valueOf).toList();
    assertTrue(raw.stream().anyMatch(rating -> rating > 5));
    assertEquals(
        raw.stream().map(rating -> Math.max(1, Math.min(5, rating))).toList(),
        Cli.run("predict", out, train, "--clip").out().lines().map(Double::valueOf).toList());
    Cli.run("predict", StoredSamplesTest.folder("complete"), train, "--clip").refuses("--resume");
    Cli.run("predict", StoredSamplesTest.folder("pca"), Cli.CLASSES, "--clip").refuses("complete");
  }
}
