package org.unsaddle.cli.compare;

import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.unsaddle.solver.TracePoint;

/** One quantity against another for every run, on log axes, as inline SVG. */
final class Plot {
  private static final int WIDTH = 400;
  private static final int HEIGHT = 270;
  private static final int LEFT = 44;
  private static final int RIGHT = WIDTH - 18;
  private static final int TOP = 12;
  private static final int BOTTOM = HEIGHT - 42;
  private static final double LEAST_PIXELS_APART = 0.75;

  /** What an axis shows. */
  record Quantity(String name, ToDoubleFunction<TracePoint> getter) {
    double of(TracePoint point) {
      return getter.applyAsDouble(point);
    }
  }

  private final Comparison comparison;
  private final Quantity across;
  private final Quantity up;
  private final LogAxis xAxis;
  private final LogAxis yAxis;

  Plot(Comparison comparison, Quantity across, Quantity up) {
    this.comparison = comparison;
    this.across = across;
    this.up = up;
    xAxis = LogAxis.spanning(values(across), LEFT, RIGHT);
    yAxis = LogAxis.spanning(values(up), BOTTOM, TOP);
  }

  private DoubleStream values(Quantity quantity) {
    return comparison.trials().stream()
        .flatMap(trial -> known(trial).stream())
        .mapToDouble(quantity::of);
  }

  private List<TracePoint> known(Trial trial) {
    return trial.trace().stream().filter(point -> Double.isFinite(up.of(point))).toList();
  }

  Html render() {
    String title = up.name() + " against " + across.name();
    Html html = new Html().add("<figure><figcaption>%s</figcaption>", title);
    html.add(
        "<svg class='plot' viewBox='0 0 %d %d' role='img' aria-label='%s'>", WIDTH, HEIGHT, title);
    addAxes(html);
    for (int i = 0; i < comparison.trials().size(); i++) {
      Trial trial = comparison.trials().get(i);
      html.add("<g class='run-%d'><title>%s: %s</title>", i, trial.name(), trial.status());
      addRun(html, trial);
      html.add("</g>");
    }
    return html.add("</svg></figure>");
  }

  private void addAxes(Html html) {
    for (int tick : xAxis.ticks()) {
      double x = xAxis.pixelOfExponent(tick);
      html.add("<path class='grid' d='M%.1f %dV%d'/>", x, TOP, BOTTOM);
      html.add("<text x='%.1f' y='%d' text-anchor='middle'>%s</text>", x, BOTTOM + 20, power(tick));
    }
    for (int tick : yAxis.ticks()) {
      double y = yAxis.pixelOfExponent(tick);
      html.add("<path class='grid' d='M%d %.1fH%d'/>", LEFT, y, RIGHT);
      html.add("<text x='%d' y='%.1f' text-anchor='end'>%s</text>", LEFT - 6, y + 4, power(tick));
    }
    html.add("<path class='axis' d='M%d %dV%dH%d'/>", LEFT, TOP, BOTTOM, RIGHT);
    html.add(
        "<text x='%d' y='%d' text-anchor='middle'>%s</text>",
        (LEFT + RIGHT) / 2, HEIGHT - 4, across.name());
  }

  private static Html power(int exponent) {
    if (Math.abs(exponent) <= 2) {
      return new Html().add("%s", List.of("0.01", "0.1", "1", "10", "100").get(exponent + 2));
    }
    String raised = Integer.toString(exponent).replace('-', '−');
    return new Html().add("10<tspan dy='-5' font-size='10'>%s</tspan>", raised);
  }

  private void addRun(Html html, Trial trial) {
    List<TracePoint> points = known(trial);
    if (points.isEmpty()) {
      return;
    }
    SeriesStyle style = SeriesStyle.of(comparison, trial);
    TracePoint last = points.get(points.size() - 1);
    html.add("%s", style.line(path(points)));
    // An escape is marked where it leaves from: the last point before it that can be drawn.
    TracePoint from = points.get(0);
    long escapes = 0;
    for (TracePoint point : trial.trace()) {
      if (point.escapes() > escapes) {
        escapes = point.escapes();
        html.add("%s", style.escape(x(from), y(from)));
      }
      if (Double.isFinite(up.of(point))) {
        from = point;
      }
    }
    html.add("%s", style.marker(x(last), y(last)));
  }

  /** Leaves out points that would fall on their neighbour, so that a long run stays small. */
  private String path(List<TracePoint> points) {
    StringBuilder path = new StringBuilder();
    TracePoint drawn = points.get(0);
    for (TracePoint point : points) {
      if (path.isEmpty()
          || Math.hypot(x(point) - x(drawn), y(point) - y(drawn)) >= LEAST_PIXELS_APART) {
        path.append(String.format(Locale.ROOT, "%.1f,%.1f ", x(point), y(point)));
        drawn = point;
      }
    }
    return path.toString();
  }

  private double x(TracePoint point) {
    return xAxis.pixel(across.of(point));
  }

  private double y(TracePoint point) {
    return yAxis.pixel(up.of(point));
  }
}
