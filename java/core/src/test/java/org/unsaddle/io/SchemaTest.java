package org.unsaddle.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.data.Rows;

class SchemaTest extends FileTest {
  /** As version 1 wrote it. Saved models hold this, so it must keep opening. */
  private static final String VERSION_1 =
      """
      {"version":1,"columns":3,"table":{"header":true,"missing":"mean","columns":[
      {"name":"x","role":"number","fill":3.0,"levels":[]},
      {"name":"colour","role":"text","fill":1.0,"levels":["blue","red"]},
      {"name":"id","role":"ignored","fill":0.0,"levels":[]},
      {"name":"y","role":"label","fill":0.0,"levels":[]}]},
      "centres":[1.0,0.5,0.5],"scales":[2.0,0.5,0.5]}
      """;

  private final ReadOptions standardizing = options.withStandardize(true);

  @Test
  void versionOneStillOpens() {
    ReadOptions stored = options.withSchema(Schema.fromJson(VERSION_1));
    Rows rows = DataFiles.readDataset(file("y,colour,x\n1,blue,5\n0,,\n"), stored).rows();
    assertRows(new double[][] {{2, 1, -1}, {1, -1, 1}}, rows);
    Schema sparse = Schema.fromJson("{\"version\":1,\"columns\":2,\"indexBase\":0}");
    assertRows(
        new double[][] {{0, 4}}, DataFiles.readMatrix(file("1 1:4"), options.withSchema(sparse)));
  }

  @Test
  void aDamagedOrLaterSchemaIsRefused() {
    for (String json :
        new String[] {
          "",
          "[]",
          "{}",
          VERSION_1.substring(0, 99),
          VERSION_1.replace(":3,", ":4,"),
          VERSION_1.replace("[2.0", "[0.0"),
          VERSION_1.replace("\"fill\":1.0", "\"fill\":2.0")
        }) {
      assertTrue(refusal(json).contains("damaged"), json);
    }
    assertTrue(refusal(VERSION_1.replace("\"version\":1", "\"version\":3")).contains("version 3"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0,0.1,1\n4,0.1,1\n0,0.1,1\n4,0.1,1\n",
        "1 2:.1\n1 1:4 2:.1\n1 2:.1\n1 1:4 2:.1\n"
      })
  void aTestFileIsStandardisedAsTheTrainingFileWas(String content) {
    TrainingData training = DataFiles.readTraining(file(content), standardizing);
    assertRows(new double[][] {{-1, 0}, {1, 0}, {-1, 0}, {1, 0}}, training.dataset().rows());
    assertRows(
        new double[][] {{4, 1}}, DataFiles.readDataset(file("10,1.1,1\n"), like(training)).rows());
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-200, 1, 1e200})
  void standardisedColumnsHaveMeanZeroAndVarianceOne(double unit) {
    double[] values = new Random(1).doubles(500).map(value -> unit * (1000 + value)).toArray();
    double sum = 0;
    double squares = 0;
    for (double[] row :
        dense(DataFiles.readMatrix(file(Fixtures.npy("500,", values)), standardizing))) {
      sum += row[0];
      squares += row[0] * row[0];
    }
    assertEquals(0, sum / 500, 1e-10);
    assertEquals(1, squares / 500, 1e-10);
  }

  @Test
  void wideSparseRowsAreScaledAndStaySparse() {
    String content = "1 1:4\n1 200000:1\n".repeat(100);
    TrainingData training = DataFiles.readTraining(file(content), standardizing);
    Rows rows = training.dataset().rows();
    assertTrue(rows.storedBytes() < 4000);
    assertArrayEquals(
        new double[] {2, 0, 2},
        new double[] {rows.get(0, 0), rows.get(1, 0), rows.get(1, 199_999)});
    assertWarned("not centred");
    assertEquals(5, DataFiles.readDataset(file("1 1:10\n"), like(training)).rows().get(0, 0));
  }

  private static String refusal(String json) {
    return assertThrows(IllegalArgumentException.class, () -> Schema.fromJson(json)).getMessage();
  }
}
