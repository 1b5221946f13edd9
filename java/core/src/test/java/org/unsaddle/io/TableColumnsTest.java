package org.unsaddle.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Rows;

class TableColumnsTest extends FileTest {
  private static final String TABLE = "x,colour,y\n1,red,yes\n2,blue,no\n6,red,yes\n";
  private static final String GAPS = TABLE + "NA,green,no\n3,,no\n";

  @Test
  void theTargetIsANameInAnyCaseOrANumber() {
    for (String target : List.of("x", "X", "1")) {
      Dataset data = DataFiles.readDataset(file(TABLE), options.withTarget(target));
      assertRows(new double[][] {{0, 1, 0, 1}, {1, 0, 1, 0}, {0, 1, 0, 1}}, data.rows());
      assertArrayEquals(new double[] {1, 2, 6}, data.labels().values());
    }
    assertRefused(
        () -> DataFiles.readDataset(file(TABLE), options.withTarget("z")), 0, "'x', 'colour', 'y'");
    assertRefused(
        () -> DataFiles.readDataset(file("1 1:1"), options.withTarget("z")), 0, "for tables");
  }

  @Test
  void withoutLabelsEveryColumnIsData() {
    Dataset data = DataFiles.readDataset(file(TABLE), options.withLabelUse(LabelUse.NONE));
    assertArrayEquals(new double[] {1, 0, 1, 0, 1}, data.rows().row(0));
    assertFalse(data.hasLabels());
    assertRefused(() -> DataFiles.readMatrix(file(TABLE)), 2, "'red'");
  }

  @Test
  void columnsCanBeEncodedOrLeftOut() {
    ReadOptions chosen = options.withTextColumns(List.of("zone")).withIgnoredColumns(List.of("id"));
    TrainingData training =
        DataFiles.readTraining(file("zone,y,id\n7,1,a\nNA,2,b\n7,3,c\n"), chosen);
    assertRows(new double[][] {{1, 0}, {0, 1}, {1, 0}}, training.dataset().rows());
    assertRows(new double[][] {{0, 1}}, predict("zone\nNA\n", training));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "NA", "na", "N/A", "NaN", "NULL", "?", "#N/A", "\"\""})
  void aMissingValueNamesTheCellAndTheOptions(String gap) {
    assertRefused(
        "a,b,c\n1,2,3\n" + gap + ",5,6\n", 3, "column 1 ('a')", "--missing drop", "--missing mean");
  }

  @Test
  void droppedRowsLeaveNoLevelBehind() {
    Dataset data =
        DataFiles.readDataset(file(GAPS + "9,red,\n"), options.withMissing(Missing.DROP));
    assertEquals(DataFiles.readDataset(file(TABLE)).fingerprint(), data.fingerprint());
    assertWarned("dropped 3 rows of 6");
  }

  @Test
  void gapsAreFilledFromTheTrainingFile() {
    TrainingData training = DataFiles.readTraining(file(GAPS), options.withMissing(Missing.MEAN));
    assertArrayEquals(new double[] {3, 0, 1, 0}, training.dataset().rows().row(3));
    assertArrayEquals(new double[] {3, 0, 0, 1}, training.dataset().rows().row(4));
    assertRows(
        new double[][] {{3, 1, 0, 0}, {50, 0, 0, 1}},
        predict("x,colour\nNA,blue\n50,NA\n", training));
    Rows zeros = DataFiles.readDataset(file(GAPS), options.withMissing(Missing.ZERO)).rows();
    assertArrayEquals(new double[] {0, 0, 1, 0}, zeros.row(3));
    assertArrayEquals(new double[] {3, 0, 0, 0}, zeros.row(4));
    assertRefused(
        () -> DataFiles.readDataset(file(TABLE + "1,red,\n"), options.withMissing(Missing.MEAN)),
        5,
        "label");
  }

  @Test
  void labelsMayMixNumbersAndWordsOnceTheyAreDeclaredText() {
    String grades = "x,grade\n1,1\n2,2\n3,3+\n";
    assertRefused(grades, 4, "'3+'", "--text-columns");
    TrainingData training =
        DataFiles.readTraining(file(grades), options.withTextColumns(List.of("grade")));
    assertEquals(List.of("1", "2", "3+"), training.dataset().labels().classes());
    assertEquals(
        List.of("1", "2", "3+"),
        texts(DataFiles.readDataset(file(grades), like(training)).labels()));
  }

  @Test
  void predictingNeverDropsARow() {
    TrainingData training = DataFiles.readTraining(file(GAPS), options.withMissing(Missing.DROP));
    assertEquals(5, predict(GAPS, training).rows());
    assertWarned("filled 2 missing values");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x,colour,y\n5,blue,no\n",
        "x,colour,y\n5,blue,\n",
        "x,colour\n5,blue\n",
        "COLOUR;note;X\nBLUE;hello;5\n",
        "5,blue\n",
        "5,blue,no\n"
      })
  void aPredictionFileMayLackTheLabelOrReorderItsColumns(String content) {
    assertRows(
        new double[][] {{5, 1, 0}}, predict(content, DataFiles.readTraining(file(TABLE), options)));
  }

  @Test
  void aTestFileIsHeldToTheTrainingColumns() {
    TrainingData training = DataFiles.readTraining(file(TABLE), options);
    assertRows(new double[][] {{5, 0, 0}}, predict("x,colour\n5,pink\n", training));
    assertWarned("'pink'");
    assertRefused(() -> predict("x,y\n5,no\n", training), 0, "'colour'");
    assertRefused(() -> predict("5,red,no,7\n", training), 0, "4 columns");
    assertRefused(() -> DataFiles.readDataset(file("x,colour\n5,red\n"), like(training)), 0, "'y'");
    assertRefused(
        () -> DataFiles.readDataset(file(Fixtures.npy("1, 2", 1, 2)), predicting(training)),
        0,
        "had 3");
  }

  @Test
  void aModelFromAnotherFormatTakesATable() {
    TrainingData training = DataFiles.readTraining(file("1 1:1 2:1\n"), options);
    assertRows(new double[][] {{3, 4}}, predict("3,4\n", training));
    assertRows(new double[][] {{3, 4}}, predict("a,b,y\n3,4,1\n", training));
  }

  @Test
  void manyLevelsAreStoredSparse() {
    String content =
        IntStream.range(0, 3000).mapToObj(i -> "n" + i + "," + i).collect(Collectors.joining("\n"));
    Rows rows = DataFiles.readDataset(file(content), options).rows();
    assertTrue(rows.storedBytes() < 20 * 3000);
    assertEquals(3000, rows.columns());
    assertWarned("--ignore-columns");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a\nb\nc\nb\n", "class\na\nb\nc\nb\n", ",class\n0,a\n1,b\n2,c\n3,b\n"})
  void labelsFromAnotherFileFollowTheRowsThatAreKept(String labels) {
    Path data = file("1,2\n3,4\nNA,6\n7,8\n");
    Dataset kept =
        DataFiles.readDataset(data, options.withLabels(file(labels)).withMissing(Missing.DROP));
    assertRows(new double[][] {{1, 2}, {3, 4}, {7, 8}}, kept.rows());
    assertEquals(List.of("a", "b", "b"), texts(kept.labels()));
  }

  private Rows predict(String content, TrainingData training) {
    return DataFiles.readDataset(file(content), predicting(training)).rows();
  }
}
