package org.unsaddle.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.data.Dataset;

class TableSyntaxTest extends FileTest {
  private static final String BODY = "1.5,Zürich,1200.25,10\n-2,Bern,0.125,20.5\n3,Zürich,7,30\n";
  private static final String CLEAN = "size,town,cost,price\n" + BODY;
  private static final String SEMICOLONS = CLEAN.replace(',', ';').replace('.', ',');
  private static final double[][] ROWS = {{1.5, 0, 1, 1200.25}, {-2, 1, 0, 0.125}, {3, 0, 1, 7}};

  static Stream<String> savedForms() {
    return Stream.of(
        CLEAN,
        BODY,
        SEMICOLONS,
        SEMICOLONS.substring(SEMICOLONS.indexOf('\n') + 1),
        SEMICOLONS.replace("1200", "1.200"),
        SEMICOLONS.replace("1200", "1\u00a0200"),
        SEMICOLONS.replace(';', '\t'),
        SEMICOLONS.replaceAll("[^;\n]+", "\"$0\"").replace(';', ','),
        "sep=;\n" + SEMICOLONS,
        "Prices, by town\n" + SEMICOLONS,
        CLEAN.replace("1200.25", "\"1,200.25\""),
        CLEAN.replace(',', '\t'),
        CLEAN.replace(',', '|'),
        CLEAN.replace(",", "   "),
        "A survey of all our prices\n" + CLEAN.replace(',', ' '),
        CLEAN.replace(",", " , "),
        CLEAN.replaceAll("[^,\n]+", "\"$0\"").replace(",", ", "),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace('\n', '\r'),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("\n", "\n\n,,,\n"),
        CLEAN.replace('-', '\u2212'),
        CLEAN.strip(),
        CLEAN.replaceFirst("ü", "u\u0308"),
        CLEAN.replace("ü", "u ").replaceFirst(" ", "\u00a0"),
        CLEAN.replaceAll("(?m)^[^,]+,", "$0,"),
        CLEAN.toUpperCase(Locale.ROOT),
        "\uFEFF" + CLEAN,
        "Prices\n" + CLEAN,
        "Prices,,,\nYear,2024,,\n,,,\n" + CLEAN,
        "# made by a script\n" + CLEAN + "# the end\n",
        "# " + CLEAN,
        CLEAN.replace("Bern", "\"Bern, \"\"old\"\"\ntown\""),
        ",size,town,cost,price\n" + BODY.replaceAll("(?m)^(?=.)", "0,"));
  }

  @ParameterizedTest
  @MethodSource("savedForms")
  void aSavedFormGivesTheCleanData(String content) {
    assertClean(DataFiles.readDataset(file(content), options));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UTF-16",
        "UTF-16LE",
        "UTF-16BE",
        "x-UTF-16LE-BOM",
        "X-UTF-32LE-BOM",
        "windows-1252"
      })
  void anEncodingGivesTheCleanData(String encoding) {
    Path saved = file(CLEAN.getBytes(Charset.forName(encoding)));
    TrainingData clean = DataFiles.readTraining(file(CLEAN), options);
    assertEquals(clean.schema().toJson(), DataFiles.readTraining(saved, options).schema().toJson());
    assertClean(DataFiles.readDataset(saved, like(clean)));
    assertEquals(encoding.startsWith("windows"), !warnings.isEmpty(), warnings::toString);
  }

  @Test
  void aNamedEncodingIsHeldTo() {
    Path polish = file("x,y\n1,łąka\n".getBytes(Charset.forName("ISO-8859-2")));
    assertEquals(
        "łąka", DataFiles.readDataset(polish, options.withEncoding("latin2")).labels().text(0));
    assertRefused(
        () -> DataFiles.readDataset(polish, options.withEncoding("UTF-8")), 0, "--encoding");
  }

  @Test
  void anAmbiguousCommaNamesTheOptionThatSettlesIt() {
    String content = "a\tb\n1,234\t1\n";
    assertRefused(content, 2, "'1,234'", "--decimal");
    assertEquals(
        1.234, DataFiles.readMatrix(file(content), options.withDecimal("comma")).get(0, 0));
    assertEquals(1234, DataFiles.readMatrix(file(content), options.withDecimal("point")).get(0, 0));
    assertEquals(1.234, DataFiles.readMatrix(file(content.replace('\t', ';')), options).get(0, 0));
    assertWarned("--decimal point");
  }

  @Test
  void theFirstFractionMayComeLate() {
    String integers = "1;2\n".repeat(500);
    assertEquals(2.5, DataFiles.readMatrix(file(integers + "2,5;1\n"), options).get(500, 0));
    assertRefused(integers + "2,5;1\n2.5;1\n", 502, "--decimal");
  }

  @Test
  void aDoubtfulFirstLineIsNotSettledInSilence() {
    String content = "label,5,7\n1,2,3\n4,5,6\n";
    assertRefused(content, 1, "--header yes");
    assertEquals(2, DataFiles.readMatrix(file(content), options.withHeader(true)).rows());
    assertEquals(1, DataFiles.readMatrix(file("0,1,2\n0.5,1,2\n"), options).rows());
    assertWarned("--header no");
    assertEquals(2, DataFiles.readMatrix(file("0,1,2\n3,4,5\n"), options).rows());
    assertWarned("--header yes");
  }

  @Test
  void damageIsNamedWithItsLine() {
    assertRefused("a,b,c\n1,2,3\n4,5\n6,7,8\n", 3, "2 cells", "3 columns");
    assertRefused("a,b,c\n1,2,3\n4,5,6,7\n6,7,8\n", 3, "4 cells");
    assertRefused("1,2\n3,4,5\n6,7,8\n", 1, "2 cells");
    assertRefused("a,b\n1,2,3\n4,5,6\n", 1, "2 cells");
    assertRefused("a,b\n1,x\n2,\"y\n3,x\n", 3, "never closed");
    assertRefused("a,b\n1,\"x\"y\n", 2, "closing quote");
    assertRefused("a,b\n1,2\n3,4\n1O,6\n", 4, "column 1 ('a')", "'1O'", "--text-columns");
    assertRefused("a,b\n1,2\n3,4\n#DIV/0!,6\n", 4, "'#DIV/0!'");
    assertRefused("a,b\n1,2\n3,4\n5,x\n", 4, "column 2 ('b')");
    assertRefused("a,b\n12%,2\n15%,4\n", 2, "'12%'");
    assertRefused("a,b\n1,2\ninf,4\n", 3, "finite");
    assertRefused("a,b\n", 0, "no rows");
    assertRefused("\n \n", 0, "no rows");
    assertRefused("1\n2\n", 0, "none is left for features");
  }

  @Test
  void lineNumbersCountWhatWasSkipped() {
    Path file = file("one\ntwo\nsep=,\na,b\n1,2\n3,\n");
    assertRefused(() -> DataFiles.readDataset(file, options.withSkipLines(2)), 6, "missing");
  }

  @Test
  void timesOfDayDoNotMakeATableLibsvm() {
    Path file = file("2024-01-01 12:30,1,2\n2024-01-01 12:45,3,4\n");
    assertRows(
        new double[][] {{1, 2}, {3, 4}},
        DataFiles.readMatrix(file, options.withIgnoredColumns(List.of("1"))));
    Path tabs = file("1\t12:30\t2\n3\t12:45\t4\n");
    assertRows(
        new double[][] {{1, 2}, {3, 4}},
        DataFiles.readMatrix(tabs, options.withIgnoredColumns(List.of("2"))));
  }

  @Test
  void theSeparatorCanBeGiven() {
    assertClean(DataFiles.readDataset(file(CLEAN.replace(',', '~')), options.withSeparator("~")));
  }

  private static void assertClean(Dataset data) {
    assertRows(ROWS, data.rows());
    assertArrayEquals(new double[] {10, 20.5, 30}, data.labels().values());
  }
}
