package org.unsaddle.io;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Ratings;
import org.unsaddle.data.Rows;
import org.unsaddle.testing.TestFiles;

/**
 * Files that other programs wrote. Each reference is the sum of a[i][j] sqrt(i + 2) ln(j + 2) over
 * the matrix that SciPy, NumPy or scikit-learn reads. SciPy cannot read the file with Windows line
 * ends, which has the sum of its plain twin.
 */
class PublicFilesTest extends FileTest {
  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          formats/mtx/array_symmetric.mtx, 3, 3, 386.4694291916
          formats/mtx/array_symmetric_general.mtx, 3, 3, 386.4694291916
          formats/mtx/coordinate_skew_symmetric_row.mtx, 3, 3, -9.820373065565
          formats/mtx/coordinate_skew_symmetric_row_general.mtx, 3, 3, -9.820373065565
          formats/mtx/coordinate_symmetric_row.mtx, 3, 3, 208.6129050486
          formats/mtx/coordinate_symmetric_row_general.mtx, 3, 3, 208.6129050486
          formats/mtx/eye3_pattern.mtx, 3, 3, 5.655699167501
          formats/mtx/matrix_array_real_general.mtx, 3, 2, 139.0018315687
          formats/mtx/matrix_coordinate_integer_general.mtx, 3, 3, 5.655699167501
          formats/mtx/matrix_coordinate_real_general.mtx, 3, 3, 5.655699167501
          formats/mtx/matrix_coordinate_real_general.mtx.gz, 3, 3, 5.655699167501
          formats/mtx/nist_ex1.mtx, 5, 5, -171.4747635154
          formats/mtx/nist_ex1_freeformat.mtx, 5, 5, -171.4747635154
          formats/mtx/row_3by4.mtx, 3, 4, 19.07350749538
          formats/mtx/windows_lineendings_nist_ex1_more_freeformat.mtx, 5, 5, -171.4747635154
          matrices/bcsstk13.mtx, 2003, 2003, 6.24343547572e+15
          matrices/bcspwr10.mtx, 5300, 5300, 9153776.781835
          formats/npy/data_float32_2x3_corder.npy, 2, 3, 28.69347391956
          formats/npy/data_float64_2x3_corder.npy, 2, 3, 28.69347391956
          formats/npy/data_float64_2x3_forder.npy, 2, 3, 29.86419432236
          formats/npy/data_float64_6x1_corder.npy, 6, 1, 24.58383044324
          formats/npy/data_int32_2x3_corder.npy, 2, 3, 28.69347391956
          formats/npy/example_f64_big_endian_standard.npy, 2, 12, 929.7240869044
          formats/npy/example_f64_little_endian_fortran.npy, 2, 12, 929.7240869044
          formats/npy/linspace.npy, 11, 1, 11.31399144897
          formats/npy/win64python2.npy, 2, 1, 2.180824277321
          formats/svmlight/svmlight_classification.txt, 4, 21, 30328046275.99
          libsvm/a9a, 32561, 123, 197642808.3716
          libsvm/reuters.tst.bz2, 3299, 8315, 5147255.376538
          libsvm/heart_scale, 270, 13, -18888.50426428
          csv/winequality-red.csv, 1599, 12, 8015644.069254
          """)
  void valuesAreThoseThatOtherReadersGive(String name, int rows, int columns, double sum) {
    try (Rows read = DataFiles.readMatrix(TestFiles.shared(name), options)) {
      assertSum(read, rows, columns, sum);
    }
    assertEquals(List.of(), warnings);
  }

  @ParameterizedTest
  @CsvSource({
    "formats/mtx/eye3_complex.mtx, 1, complex",
    "formats/npy/nans_inf.npy, 0, finite",
    "formats/svmlight/svmlight_multilabel.txt, 2, multi-label",
    "csv/penguins.csv, 5, --missing"
  })
  void whatCannotBeDataIsRefused(String name, int line, String cause) {
    Path file = TestFiles.shared(name);
    ReadOptions use =
        options.withLabelUse(name.endsWith(".txt") ? LabelUse.REQUIRED : LabelUse.NONE);
    assertRefused(() -> DataFiles.readDataset(file, use), line, cause);
  }

  @Test
  void penguinsAreEncodedAndStandardisedAsScikitLearnDoes() {
    ReadOptions chosen =
        options.withTarget("species").withMissing(Missing.DROP).withStandardize(true);
    Dataset data = DataFiles.readDataset(TestFiles.shared("csv/penguins.csv"), chosen);
    assertSum(data.rows(), 333, 10, 3961.990111353);
    assertEquals(List.of("Adelie", "Chinstrap", "Gentoo"), data.labels().classes());
  }

  @Test
  void movieLensHasItsPublishedCounts() {
    Ratings ratings =
        DataFiles.readRatings(TestFiles.shared("ratings/ml-latest-small/ratings.csv"));
    assertEquals(100_836, ratings.size());
    assertEquals(610, ratings.users().size());
    assertEquals(9_724 - 1, ratings.itemIndex("193609"));
  }

  private static void assertSum(Rows read, int rows, int columns, double expected) {
    assertEquals(List.of(rows, columns), List.of(read.rows(), read.columns()));
    double sum = 0;
    for (int i = 0; i < rows; i++) {
      double[] row = read.row(i);
      for (int j = 0; j < columns; j++) {
        sum += row[j] == 0 ? 0 : row[j] * Math.sqrt(i + 2) * Math.log(j + 2);
      }
    }
    assertEquals(expected, sum, 1e-10 * Math.abs(expected));
  }
}
