package org.unsaddle.cli.compare;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.unsaddle.solver.TracePoint;

/** The page: one file, with no script, which asks the network for nothing. */
final class HtmlPage {
  private static final double ROUNDING = 1e-12;
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang='en'><head><meta charset='utf-8'>
      <meta name='viewport' content='width=device-width, initial-scale=1'>
      <meta http-equiv='Content-Security-Policy'
        content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
      <link rel='icon' href='data:,'>
      <title>%s on %s: Unsaddle</title>""";

  private final Comparison comparison;
  private final List<Trial> trials;
  private final Html html = new Html();

  private HtmlPage(Comparison comparison) {
    this.comparison = comparison;
    trials = comparison.trials();
  }

  static String render(Comparison comparison) {
    HtmlPage report = new HtmlPage(comparison);
    report.addHead();
    report.addVerdicts();
    report.addPlots();
    report.addBackends();
    report.addReasons();
    report.addFacts();
    return report.html.add("</main></body></html>").toString();
  }

  private void addHead() {
    html.add(HEAD, comparison.model(), comparison.data());
    html.add("<style>" + styleSheet().replace("%", "%%"));
    for (int i = 0; i < trials.size(); i++) {
      html.add("main:has(#show-%d:not(:checked)) .run-%d { display: none; }", i, i);
    }
    html.add("</style></head><body><main>");
  }

  private static String styleSheet() {
    try (InputStream in = HtmlPage.class.getResourceAsStream("report.css")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void addVerdicts() {
    html.add("<h1>%s on %s</h1>", comparison.model(), comparison.data());
    html.add("<p class='lead'>%s</p>", lead());
    html.add("<table class='verdicts'><thead><tr><th>Run</th><th>Verdict</th>");
    Figures.NAMES.forEach(name -> html.add("<th class='number'>%s</th>", name));
    html.add("</tr></thead><tbody>");
    for (Trial trial : trials) {
      html.add("<tr><th scope='row'>%s</th><td>%s</td>", label(trial), verdict(trial));
      List<String> figures = Figures.of(trial);
      for (int i = 0; i < figures.size(); i++) {
        html.add("<td class='number' data-name='%s'>%s</td>", Figures.NAMES.get(i), figures.get(i));
      }
      html.add("</tr>");
    }
    html.add("</tbody></table>");
  }

  private String lead() {
    List<Trial> certified = trials.stream().filter(Trial::isCertified).toList();
    long saddles = trials.stream().filter(trial -> trial.status().equals("saddle")).count();
    String counts =
        "Certified as a local minimum: "
            + certified.size()
            + " of "
            + trials.size()
            + "."
            + (saddles == 0 ? "" : " Stopped on a saddle: " + saddles + ".");
    return certified.stream()
        .min(Comparator.comparingDouble(Trial::seconds))
        .map(
            t -> counts + " Quickest: " + t.name() + ", in " + Figures.rounded(t.seconds()) + " s.")
        .orElse(counts);
  }

  private Html label(Trial trial) {
    Html key = SeriesStyle.of(comparison, trial).key();
    return new Html()
        .add("%s%s <span class='quiet'>%s</span>", key, trial.solver(), trial.backend());
  }

  private static Html verdict(Trial trial) {
    String sign =
        switch (trial.status()) {
          case "certified" -> "✓";
          case "saddle" -> "✗";
          default -> "…";
        };
    return new Html()
        .add("<span class='verdict %s'>%s %s</span>", trial.status(), sign, trial.status());
  }

  private void addPlots() {
    html.add("<h2>Convergence</h2><div class='legend'>");
    for (int i = 0; i < trials.size(); i++) {
      html.add(
          "<label><input type='checkbox' id='show-%d' checked>%s</label>", i, label(trials.get(i)));
    }
    html.add("</div><div class='plots'>");
    double best = comparison.bestObjective();
    List<Plot.Quantity> heights =
        List.of(
            new Plot.Quantity("Objective above the best", point -> excess(point, best)),
            new Plot.Quantity("Gradient norm", TracePoint::gradientNorm));
    List<Plot.Quantity> costs =
        List.of(
            new Plot.Quantity("seconds", TracePoint::seconds),
            new Plot.Quantity("passes over the data", TracePoint::passes));
    for (Plot.Quantity up : heights) {
      costs.forEach(across -> html.add("%s", new Plot(comparison, across, up).render()));
    }
    html.add(
        """
        </div><p class='quiet'>× marks an escape from a saddle, and a shape the end of a run. The \
        best objective is %s. Zero is drawn on the axis. Between full passes, a stochastic \
        solver's figures are estimates, and those below the best are left out.</p>""",
        Figures.objective(best));
  }

  /** An estimate well below the best is sampling luck. Drawn, it would look like convergence. */
  private static double excess(TracePoint point, double best) {
    double excess = point.value() - best;
    return excess < -ROUNDING * Math.abs(best) ? Double.NaN : excess;
  }

  private void addBackends() {
    List<String> backends = comparison.backends();
    if (backends.size() < 2) {
      return;
    }
    String base = backends.contains("java") ? "java" : backends.get(0);
    html.add("<h2>Back ends</h2><p class='quiet'>Passes over the data a second, against %s.", base);
    html.add("A run of a few passes says little about speed.</p><table class='speeds'>");
    for (String solver : comparison.solvers()) {
      List<Trial> runs = trials.stream().filter(trial -> trial.solver().equals(solver)).toList();
      runs.stream()
          .filter(trial -> trial.backend().equals(base))
          .findFirst()
          .ifPresent(reference -> addSpeeds(runs, reference));
    }
    html.add("</table>");
  }

  private void addSpeeds(List<Trial> runs, Trial reference) {
    double fastest = runs.stream().mapToDouble(Trial::passesPerSecond).max().orElseThrow();
    html.add("<tbody>");
    for (Trial trial : runs) {
      double speed = trial.passesPerSecond();
      html.add(
          """
          <tr><th scope='row'>%s</th><td class='bar'><div style='width: %.1f%%; background: %s'>\
          </div></td><td class='number'>%s</td><td class='number'>%.1f×</td></tr>""",
          label(trial),
          100 * speed / fastest,
          SeriesStyle.of(comparison, trial).colour(),
          Figures.rounded(speed),
          speed / reference.passesPerSecond());
    }
    html.add("</tbody>");
  }

  private void addReasons() {
    html.add("<h2>Why each run stopped</h2><dl>");
    trials.forEach(trial -> html.add("<dt>%s</dt><dd>%s</dd>", label(trial), trial.message()));
    html.add("</dl>");
  }

  private void addFacts() {
    html.add("<h2>How this was made</h2><dl>");
    comparison.facts().forEach((name, fact) -> html.add("<dt>%s</dt><dd>%s</dd>", name, fact));
    html.add(
        "<dt>Figures</dt><dd><a href='%1$s'>%1$s</a> and <a href='%2$s'>%2$s</a></dd></dl>",
        Tables.RUNS, Tables.TRACES);
  }
}
