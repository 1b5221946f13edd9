package org.unsaddle.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.data.Rows;

class DatesTest {
  /** 2024-03-15, as NumPy's datetime64[D] counts it. */
  private static final int IDES = 19_797;

  private static final ReadOptions QUIET = ReadOptions.defaults().withWarnings(line -> {});

  @TempDir Path folder;

  private Path table(String... dates) throws IOException {
    StringBuilder text = new StringBuilder("when,y\n");
    for (String date : dates) {
      text.append('"').append(date).append("\",1\n");
    }
    return Files.writeString(Files.createTempFile(folder, "dates", ".csv"), text);
  }

  private static double[] days(Path file, ReadOptions options) {
    try (Rows rows = DataFiles.readDataset(file, options).rows()) {
      assertEquals(1, rows.columns());
      return IntStream.range(0, rows.rows()).mapToDouble(i -> rows.get(i, 0)).toArray();
    }
  }

  private static void refused(Path file, ReadOptions options, String... causes) {
    String message = assertThrows(InputException.class, () -> days(file, options)).getMessage();
    for (String cause : causes) {
      assertTrue(message.contains(cause), message);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-03-15",
        "2024/3/15",
        "2024.03.15",
        "15/03/2024",
        "3/15/2024",
        "15.03.2024",
        "15. 3. 2024",
        "15-03-2024",
        "3/15/24",
        "15.03.24",
        "15 Mar 2024",
        "15-MAR-24",
        "15MAR2024",
        "March 15, 2024",
        "Mar. 15th 2024",
        "Friday, March 15, 2024",
        "2024-Mar-15",
        "2024-03-15T00:00:00Z",
        "2024-03-15 05:30+05:30",
        "2024-03-14T19:00:00.000-0500",
        "3/15/2024 12:00:00 AM",
        "Fri, 15 Mar 2024 00:00:00 GMT",
        "2024-03-14 24:00",
        "Fri 03/15/2024",
        "Mar 15, 24",
        "2024\u5e743\u670815\u65e5",
        "20240315T010000+0100",
        "Fri Mar 15 00:00:00 2024",
        "Thu Mar 14 17:00:00 PDT 2024",
        "Fri Mar 15 2024 01:00:00 GMT+0100 (Central European Standard Time)",
        "14/Mar/2024:23:00:00 -0100",
        "2024-03-15T01:00+01:00[Europe/Paris]",
        "2024-03-15 01:00:00 +0100 CET",
        "2024-03-15_02:00 GMT+2",
        "2024-03-15 00:00:00 UTC"
      })
  void everySpellingGivesTheSameDay(String date) throws IOException {
    assertArrayEquals(new double[] {IDES}, days(table(date), QUIET), 1e-10);
  }

  @ParameterizedTest
  @CsvSource({
    "18:00, 0.75",
    "6:00:00 pm, 0.75",
    "12:00 PM, 0.5",
    "00:00:43.2, 0.0005",
    "1970-02, 31",
    "Feb 1970, 31",
    "02/1970, 31",
    "1970 Feb, 31",
    "1970M02, 31",
    "1970Q2, 90",
    "Q2 1970, 90",
    "36:00:00, 1.5",
    "1914-12-01, -20120"
  })
  void timesAndMonthsAreDaysToo(String text, double expected) throws IOException {
    assertArrayEquals(new double[] {expected}, days(table(text), QUIET), 1e-12);
  }

  @Test
  void theSlotsOfATimetableAreText() throws IOException {
    try (Rows rows = DataFiles.readDataset(table("09:00-10:00", "10:00-11:00"), QUIET).rows()) {
      assertEquals(2, rows.columns());
    }
  }

  @Test
  void anAssumedPlaceOfTheYearIsWarnedOf() throws IOException {
    StringBuilder warnings = new StringBuilder();
    days(table("24/03/15"), QUIET.withWarnings(warnings::append));
    assertTrue(warnings.toString().contains("--date-order ymd"), warnings.toString());
  }

  @Test
  void anAmbiguousDateNamesTheOptionThatSettlesIt() throws IOException {
    Path file = table("03/03/2024", "03/04/2024");
    refused(
        file, QUIET, "line 3", "'when'", "'03/04/2024'", "--date-order dmy", "--date-order mdy");
    assertArrayEquals(new double[] {IDES - 12, IDES + 19}, days(file, QUIET.withDateOrder("dmy")));
    assertArrayEquals(new double[] {IDES - 12, IDES - 11}, days(file, QUIET.withDateOrder("mdy")));
    refused(table("24-03-15"), QUIET, "--date-order dmy", "--date-order ymd");
    assertArrayEquals(new double[] {IDES}, days(table("24/03/15"), QUIET.withDateOrder("ymd")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"dd/MM/yyyy HH:mm", "M/d/yyyy h:mm a"})
  void aRowFarDownSettlesTheOrderForThoseAbove(String pattern) throws IOException {
    DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.US);
    LocalDateTime start = LocalDateTime.of(2024, 3, 1, 0, 0);
    String[] hours =
        IntStream.range(0, 301)
            .mapToObj(h -> start.plusHours(h).format(format))
            .toArray(String[]::new);
    hours[150] = "";
    double[] expected = IntStream.range(0, 301).mapToDouble(h -> IDES - 14 + h / 24.0).toArray();
    assertArrayEquals(expected, days(table(hours), QUIET.withMissing(Missing.MEAN)), 1e-9);
  }

  @Test
  void laterFilesFollowTheOrderOfTraining() throws IOException {
    try (TrainingData training = DataFiles.readTraining(table("15/03/2024"), QUIET)) {
      ReadOptions later = QUIET.withSchema(Schema.fromJson(training.schema().toJson()));
      assertArrayEquals(
          new double[] {IDES + 19, IDES}, days(table("03/04/2024", "2024-03-15"), later));
      refused(table("03/15/2024"), later, "--date-order");
      assertArrayEquals(new double[] {IDES}, days(table("03/15/2024"), later.withDateOrder("mdy")));
    }
  }

  @Test
  void whatIsNoDateAmongDatesIsRefused() throws IOException {
    refused(
        table("2024-03-15", "2024-03-16", "2023-02-29"), QUIET, "line 4", "no date '2023-02-29'");
    refused(table("2024-03-15", "2024-03-16", "soon"), QUIET, "'soon'", "--text-columns");
    refused(table("15/03/2024", "03/15/2024"), QUIET, "line 3", "--date-order");
  }

  @Test
  void codesAndNamedColumnsStayText() throws IOException {
    assertEquals(2, DataFiles.readDataset(table("55-66-77", "40-41-42"), QUIET).rows().columns());
    ReadOptions asText = QUIET.withTextColumns(List.of("when"));
    assertEquals(
        2, DataFiles.readDataset(table("2024-03-15", "2024-03-16"), asText).rows().columns());
  }

  @ParameterizedTest
  @ValueSource(strings = {"2024-03-15 12:00", "15-Mar-24 12:00", "15 Mar 2024 12:00"})
  void aTimeInALaterColumnIsNoLibsvmEntry(String time) throws IOException {
    Path file =
        Files.writeString(folder.resolve("log.csv"), "y,when\n" + ("3," + time + "\n").repeat(5));
    assertEquals(IDES + 0.5, days(file, QUIET.withTarget("y"))[4]);
  }

  @Test
  void aFirstRowOfDatesIsData() throws IOException {
    Path file = Files.writeString(folder.resolve("bare.csv"), "15.03.2024;no\n16.03.2024;yes\n");
    assertArrayEquals(new double[] {IDES, IDES + 1}, days(file, QUIET));
  }
}
