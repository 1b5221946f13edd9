package org.unsaddle.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;

class LibsvmTest extends FileTest {
  private static final double[][] ROWS = {{0.5, 0, 1}, {0, 0, 0}, {0, -2, 0}};

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 1:0.5 3:1\n-1\n1 2:-2\n",
        "1 0:0.5 2:1\n-1\n1 1:-2",
        "1 qid:3 1:.5 3:1 # a:b\n-1 qid:3\n1 2:-2#c\n",
        "1 1:0.5 3:1\r\n-1\r\n1 2:-2\r\n",
        "1 1:0.5 3:1\r-1\r1 2:-2\r",
        "1\t1:0.5\t3:1\t\n-1\t\n1\t2:-2\n",
        "1 3:1 1:5E-1\n-1\n1 2:-2.\n",
        "\uFEFF# a comment\n\n +1  1:0.5 3:+1 \n\n-1\n1.0 2:-2\n\n"
      })
  void waysOfWritingGiveTheSameData(String content) {
    Dataset data = DataFiles.readDataset(file(content), options);
    assertRows(ROWS, data.rows());
    assertArrayEquals(new double[] {1, -1, 1}, data.labels().values());
    assertEquals(List.of(), warnings);
  }

  @Test
  void wideEncodingsGiveTheSameData() {
    String content = "1 1:0.5 3:1\n-1\n1 2:-2\n";
    assertRows(ROWS, DataFiles.readDataset(file(content.getBytes(StandardCharsets.UTF_16))).rows());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 4:|no value",
        "1 2:1 2:5|index 2 occurs twice",
        "1 5:1 2:1 5:5|index 5 occurs twice",
        "1 2:x|not a finite number",
        "1 2:nan|not a finite number",
        "1 2:1e999|not a finite number",
        "1 2:1f|not a finite number",
        "1 2:0,5|--decimal comma",
        "1 -2:1|not a whole number",
        "1 2:1 7|expected index:value",
        "1 2147483648:1|past the limit",
        "1 99999999999999999999999:1|past the limit",
        "1,2 2:1|multi-label",
        "2:1 3:1|no label",
        "nan 2:1|label 'nan'"
      })
  void aFaultIsNamedWithItsLine(String line, String cause) {
    assertRefused("1 1:1\r\n\r\n" + line + "\r\n-1 1:2\r\n", 3, cause);
  }

  @Test
  void aFaultOnTheOnlyLineIsStillLibsvms() {
    assertRefused("1 4:", 1, "no value");
    assertRefused("1 a:1\n-1 b:2\n", 1, "not a whole number");
    assertRefused("1 1:0.5 and so on", 1, "'and'");
    assertRefused("1 2147483648:1", 1, "past the limit");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1,2,0\n3,4,1\n", "a;b\n1;2\n", "1\t2\n3\t4\n", "1, 2\n3, 4\n"})
  void aTableGivenAsLibsvmIsRefused(String table) {
    assertRefused(
        () -> DataFiles.readDataset(file(table), options.withFormat(Format.LIBSVM)),
        1,
        "--format csv");
  }

  @Test
  void theBaseIsDecidedOnceByTheTrainingFile() {
    TrainingData fromZero = DataFiles.readTraining(file("1 0:1 2:1\n"), options);
    assertRows(new double[][] {{0, 7, 0}}, test("1 1:7\n", fromZero));
    TrainingData fromOne = DataFiles.readTraining(file("1 1:1 3:1\n"), options);
    assertRows(new double[][] {{7, 0, 0}}, test("1 1:7\n", fromOne));
    assertRows(new double[][] {{0, 0, 0}}, test("1\n", fromOne));
    assertEquals(List.of(), warnings);
  }

  @Test
  void extraFeaturesAreIgnoredWithOneWarning() {
    TrainingData training = DataFiles.readTraining(file("1 1:1 2:1\n"), options);
    assertRows(new double[][] {{0, 7}, {8, 0}}, test("1 2:7 3:1\n1 0:4 1:8 9:1\n", training));
    assertEquals(1, warnings.size());
    assertWarned("ignored 3 entries");
    assertWarned("--index-base 0");
  }

  @Test
  void theBaseCanBeGiven() {
    assertRows(
        new double[][] {{0, 7}}, DataFiles.readMatrix(file("1 1:7"), options.withIndexBase(0)));
    assertRefused(
        () -> DataFiles.readDataset(file("1 0:7"), options.withIndexBase(1)), 1, "--index-base");
  }

  @ParameterizedTest
  @CsvSource({"0,1", "1,2", "-1.0,+1", "no,yes", "9,10"})
  void labelsKeepTheirSpellingAndOrder(String low, String high) {
    Labels labels =
        DataFiles.readDataset(file(high + " 1:1\n" + low + " 1:2\n" + high + " 1:3\n")).labels();
    assertEquals(List.of(low, high), labels.classes());
    assertArrayEquals(new int[] {1, 0, 1}, labels.classIndices());
  }

  @Test
  void labelsMayBeAbsentWhenTheyAreNotNeeded() {
    TrainingData training = DataFiles.readTraining(file("1 1:1 2:1\n"), options);
    Dataset data = DataFiles.readDataset(file("1:3 2:4\n2:5\n"), predicting(training));
    assertRows(new double[][] {{3, 4}, {0, 5}}, data.rows());
    assertFalse(data.hasLabels());
    assertFalse(
        DataFiles.readDataset(file("1,2 1:1\n"), options.withLabelUse(LabelUse.NONE)).hasLabels());
  }

  @Test
  void aTitleAndDecimalCommasNeedTheirOptions() {
    String content = "Survey\n0,5 1:1,5\n2 1:2\n";
    assertRefused("Survey\n1 1:1\n", 1, "--skip-lines");
    Dataset data =
        DataFiles.readDataset(file(content), options.withSkipLines(1).withDecimal("comma"));
    assertRows(new double[][] {{1.5}, {2}}, data.rows());
    assertArrayEquals(new double[] {0.5, 2}, data.labels().values());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 8})
  void threadsKeepTheOrderOfRowsAndOfFaults(int threads) {
    int rows = 80_000;
    String content =
        IntStream.range(0, rows)
            .mapToObj(i -> i + " 2:" + -i + "\n#\n")
            .collect(Collectors.joining());
    ReadOptions threaded = options.withThreads(threads);
    Dataset data = DataFiles.readDataset(file(content), threaded);
    assertRows(
        IntStream.range(0, rows).mapToObj(i -> new double[] {0, -i}).toArray(double[][]::new),
        data.rows());
    assertArrayEquals(IntStream.range(0, rows).asDoubleStream().toArray(), data.labels().values());
    String faulty = content.replace(":-70000\n", ":\n").replace(":-73000\n", ":x\n");
    assertRefused(() -> DataFiles.readDataset(file(faulty), threaded), 140_001, "no value");
  }

  private Rows test(String content, TrainingData training) {
    return DataFiles.readDataset(file(content), like(training)).rows();
  }
}
