package org.unsaddle.io;

import org.junit.jupiter.api.Test;
import org.unsaddle.data.Rows;

class MatrixMarketTest extends FileTest {
  @Test
  void everyKindOfStorageIsExpanded() {
    double[][] symmetric = {{1, 2, 0}, {2, 0, 3}, {0, 3, 4}};
    assertRows(symmetric, read("coordinate real symmetric\n3 3 4\n3 3 4\n1 1 1\n2 1 2\n3 2 3\n"));
    assertRows(
        symmetric, read("coordinate integer symmetric\n3 3 4\n3 3 4\n1 1 1\n1 2 2\n2 3 3\n"));
    assertRows(symmetric, read("array real symmetric\n3 3\n1\n2\n0\n0\n3\n4\n"));
    double[][] skew = {{0, -1, -2}, {1, 0, -3}, {2, 3, 0}};
    assertRows(skew, read("coordinate real skew-symmetric\n3 3 3\n2 1 1\n3 1 2\n3 2 3\n"));
    assertRows(skew, read("array integer skew-symmetric\n3 3\n1\n2\n3\n"));
    assertRows(new double[][] {{0, 1}, {1, 0}}, read("coordinate pattern symmetric\n2 2 1\n2 1\n"));
    assertRows(
        new double[][] {{1, 3, 5}, {2, 4, 6}}, read("array real general\n2 3\n1\n2\n3\n4\n5\n6"));
    assertRows(new double[][] {{0, 0}, {0, 0}}, read("coordinate real general\n2 2 0\n"));
  }

  @Test
  void caseBlankLinesAndFortranExponentsDoNotMatter() {
    assertRows(
        new double[][] {{0, 150}, {-1, 0}},
        read(
            " Coordinate\tREAL  General\r\n\r\n% note\r\n 2 2 2\r\n\r\n1 2 1.5D+02\r\n%\r\n2\t1 -1\r\n\r\n"));
  }

  @Test
  void repeatedEntriesAreSummedWithAWarning() {
    assertRows(new double[][] {{3}}, read("coordinate real general\n1 1 2\n1 1 1\n1 1 2\n"));
    assertWarned("entry (1, 1) is repeated");
  }

  @Test
  void aFaultIsNamedWithItsLine() {
    assertRefused(
        () -> read("coordinate real general\n2 2 3\n1 1 1\n2 2 1\n"), 4, "too few", "3", "2");
    assertRefused(() -> read("array real general\n2 2\n1\n2\n3\n"), 5, "too few");
    assertRefused(() -> read("coordinate real general\n2 2 1\n1 1 1\n2 2 1\n"), 4, "too many");
    assertRefused(() -> read("coordinate real general\n2 2 1\n3 1 1\n"), 3, "the row is '3'");
    assertRefused(() -> read("coordinate real general\n2 2 1\n1 0 1\n"), 3, "the column is '0'");
    assertRefused(() -> read("coordinate real general\n2 2 1\n1 1\n"), 3, "lacks the value");
    assertRefused(() -> read("coordinate real general\n2 2 1\n1 1 1 1\n"), 3, "one more");
    assertRefused(() -> read("coordinate real general\n2 2 1\n1 1 nan\n"), 3, "finite");
    assertRefused(() -> read("coordinate real skew-symmetric\n2 2 1\n1 1 1\n"), 3, "diagonal");
    assertRefused(() -> read("coordinate real symmetric\n2 3 0\n"), 2, "square");
    assertRefused(() -> read("coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n"), 0, "both sides");
    assertRefused(() -> read("coordinate complex general\n1 1 1\n1 1 1 0\n"), 1, "complex");
    assertRefused(() -> read("coordinate real\n1 1 1\n1 1 1\n"), 1, "banner");
  }

  private Rows read(String rest) {
    return DataFiles.readMatrix(file("%%MatrixMarket matrix " + rest), options);
  }
}
