package org.unsaddle.cli.compare;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Maps the powers of ten from {@code low} to {@code high} onto pixels. */
record LogAxis(int low, int high, double firstPixel, double lastPixel) {
  private static final int MOST_TICKS = 6;
  // Beyond the digits of a double, more decades would only squeeze the ones that matter.
  private static final int MOST_DECADES = 18;

  /** The axis that holds the positive, finite ones among the values. */
  static LogAxis spanning(DoubleStream values, double firstPixel, double lastPixel) {
    DoubleSummaryStatistics logs =
        values.map(Math::log10).filter(Double::isFinite).summaryStatistics();
    if (logs.getCount() == 0) {
      return new LogAxis(-1, 0, firstPixel, lastPixel);
    }
    int high = (int) Math.ceil(logs.getMax());
    int low = Math.max((int) Math.floor(logs.getMin()), high - MOST_DECADES);
    return new LogAxis(Math.min(low, high - 1), high, firstPixel, lastPixel);
  }

  /** Where a value lies; one below the axis, as zero is, lies at its low end. */
  double pixel(double value) {
    return pixelOfExponent(value > 0 ? Math.max(low, Math.log10(value)) : low);
  }

  double pixelOfExponent(double exponent) {
    return firstPixel + (lastPixel - firstPixel) * (exponent - low) / (high - low);
  }

  /** The exponents to label. */
  List<Integer> ticks() {
    int step = (high - low + MOST_TICKS - 1) / MOST_TICKS;
    return IntStream.rangeClosed(low, high).filter(tick -> tick % step == 0).boxed().toList();
  }
}
