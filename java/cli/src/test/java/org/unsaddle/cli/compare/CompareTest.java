package org.unsaddle.cli.compare;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.unsaddle.cli.internal.Commands;
import org.unsaddle.cli.internal.terminal.Terminal;
import org.unsaddle.testing.TestFiles;

class CompareTest {
  @TempDir Path folder;

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  @Test
  void reportsEachVerdictAndMarksTheEscapes() throws IOException {
    assertEquals(0, compare("pca", points(), "--rank 1 --init zero --solvers lbfgs,auto"));

    List<NamedCsvRecord> runs = read("runs.csv");
    assertEquals(List.of("saddle", "certified"), column(runs, "status"));
    // The larger variance is 2, and the minimum is minus a quarter of its square.
    assertEquals(-1, Double.parseDouble(runs.get(1).getField("objective")), 1e-8);
    List<String> trace = column(read("traces.csv"), "objective");
    assertEquals(runs.get(1).getField("objective"), trace.get(trace.size() - 1));
    assertTrue(out.toString(UTF_8).matches("(?s).*lbfgs +\\w+ +saddle.*auto +\\w+ +certified.*"));

    String page = Files.readString(report());
    assertEquals(4, count(page, "<svg class='plot'"));
    assertEquals(4, count(page, "class='escape'"));
    assertTrue(page.contains("--solvers lbfgs,auto"));
  }

  @Test
  void runsWithoutAFiniteFigureStillDraw() {
    double none = Double.NaN;
    Trial trial =
        new Trial("gd", "java", "non-finite", "", none, none, none, 0, 0, 0, 0, 0, List.of());
    String page = HtmlPage.render(new Comparison("pca", "a", Map.of(), List.of(trial)));
    assertEquals(4, count(page, "<svg class='plot'"));
    assertFalse(page.contains("NaN"));
  }

  @Test
  void namesStayText() throws IOException {
    String name = "=1+2, \"<img src='x'>\" & 100%s.csv";
    Trial trial = new Trial("gd", "java", "budget", name, -1, 1, 1, 1, 1, 1, 1, 0, List.of());
    Comparison comparison = new Comparison("pca", name, Map.of("Command", name), List.of(trial));

    String page = HtmlPage.render(comparison);
    assertFalse(page.contains("<img"));
    assertEquals(4, count(page, "=1+2, &quot;&lt;img src=&#39;x&#39;&gt;&quot; &amp; 100%s.csv"));
    NamedCsvRecord run = parse(Tables.runs(comparison)).get(0);
    assertEquals("'" + name, run.getField("data"));
    assertEquals("-1.0", run.getField("objective"));
  }

  @Test
  void keepsAnEarlierReportUnlessAsked() throws IOException {
    Files.createDirectories(report().getParent());
    Files.writeString(report(), "earlier");
    assertEquals(2, compare("pca", points(), "--rank 1 --solvers auto"));
    assertEquals("earlier", Files.readString(report()));
    assertEquals(0, compare("pca", points(), "--rank 1 --solvers auto --overwrite"));
    assertTrue(Files.readString(report()).startsWith("<!DOCTYPE html>"));
  }

  @Test
  void refusesAnUnknownSolverBeforeReadingTheData() {
    assertEquals(2, compare("pca", folder.resolve("absent"), "--solvers auto,goze"));
    assertTrue(err.toString(UTF_8).contains("goze"), err::toString);
  }

  @Test
  void aLogAxisPutsEachDecadeAtAnEqualStep() {
    LogAxis axis = LogAxis.spanning(DoubleStream.of(0, 0.02, 70, -3), 0, 400);
    assertEquals(List.of(-2, -1, 0, 1, 2), axis.ticks());
    assertEquals(300, axis.pixel(10), 1e-9);
    assertEquals(0, axis.pixel(0));
  }

  @Tag("slow")
  @Test
  void onRealImagesOnlyLbfgsStaysOnTheSaddleAndTheReportOpensOffline() throws Exception {
    Path images = TestFiles.sample("fashion-images-idx3-ubyte.gz");
    String options = "--init zero --solvers auto,gose,natasha2,lbfgs --backends native,java";
    assertEquals(0, compare("pca", images, options), err::toString);
    List<NamedCsvRecord> runs = read("runs.csv");
    assertEquals(8, runs.size());
    for (NamedCsvRecord run : runs) {
      String expected = run.getField("solver").equals("lbfgs") ? "saddle" : "certified";
      assertEquals(expected, run.getField("status"), run.toString());
    }

    Browser.Visit visit = Browser.open(report(), folder);
    assertEquals(4, count(visit.dom(), "<svg class=\"plot\""));
    assertEquals(4 * 8, count(visit.dom(), "<g class=\"run-"));
    assertEquals(List.of(), visit.console());
    assertEquals(List.of(), visit.requests());
  }

  @Tag("slow")
  @Test
  void theBrowserWouldShowAnErrorOrARequest() throws Exception {
    // Chromium refuses this port by itself, after it has logged the request.
    String image = "http://127.0.0.1:1/plot.png";
    Path page = folder.resolve("faulty.html");
    Files.writeString(page, "<img src='" + image + "'><script>undefinedName()</script>");
    Browser.Visit visit = Browser.open(page, folder);
    assertTrue(visit.console().toString().contains("undefinedName"), visit.toString());
    assertEquals(List.of(image), visit.requests());
  }

  private Path points() throws IOException {
    return Files.writeString(folder.resolve("points.csv"), "x,y\n2,0\n-2,0\n0,1\n0,-1\n");
  }

  private Path report() {
    return folder.resolve("out/report.html");
  }

  private int compare(String model, Path data, String options) {
    List<String> words = new ArrayList<>(List.of("compare", model, data.toString()));
    words.addAll(List.of(options.split(" ")));
    words.addAll(List.of("--out", report().getParent().toString()));
    return Commands.run(words.toArray(String[]::new), new Terminal(out, err, false));
  }

  private List<NamedCsvRecord> read(String name) throws IOException {
    return parse(Files.readString(report().resolveSibling(name)));
  }

  private static List<NamedCsvRecord> parse(String csv) {
    return CsvReader.builder().ofNamedCsvRecord(csv).stream().toList();
  }

  private static List<String> column(List<NamedCsvRecord> rows, String name) {
    return rows.stream().map(row -> row.getField(name)).toList();
  }

  private static int count(String text, String part) {
    return (text.length() - text.replace(part, "").length()) / part.length();
  }
}
