package dev.recency.jcache.report;

import static dev.recency.jcache.report.Text.format;

import java.util.NavigableMap;

/** Draws a curve as inline SVG: capacity on a logarithmic axis, hit rate from 0 to 100%. */
final class CurveChart {
  private static final int WIDTH = 600;
  private static final int HEIGHT = 280;
  private static final int LEFT = 48;
  private static final int RIGHT = WIDTH - 28;
  private static final int TOP = 30;
  private static final int BOTTOM = HEIGHT - 44;
  private static final int LABEL_WIDTH = 56;

  private final StringBuilder svg = new StringBuilder();
  private final Curve curve;
  private final NavigableMap<Long, Double> points;

  private CurveChart(Curve curve) {
    this.curve = curve;
    this.points = curve.hitRates().tailMap(1L, true);
  }

  static String draw(Curve curve) {
    CurveChart chart = new CurveChart(curve);
    chart.drawRateAxis();
    chart.drawCapacityAxis();
    chart.drawLine();
    chart.drawToday();
    return format(
        "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"Hit rate by capacity\">\n%s</svg>\n",
        WIDTH, HEIGHT, chart.svg);
  }

  private void drawRateAxis() {
    for (int percent = 0; percent <= 100; percent += 25) {
      double y = y(percent / 100.0);
      line("grid", LEFT, y, RIGHT, y);
      text("axis", "end", LEFT - 8, y + 4, percent + "%");
    }
  }

  private void drawCapacityAxis() {
    double previous = Double.POSITIVE_INFINITY;
    for (double factor = 8; (double) curve.times(8) * factor >= 1; factor /= 2) {
      long capacity = curve.times(factor);
      double x = x(capacity);
      if (x >= LEFT && previous - x >= LABEL_WIDTH) {
        line("grid", x, TOP, x, BOTTOM);
        text("axis", "middle", x, BOTTOM + 18, Text.shortCount(capacity));
        previous = x;
      }
    }
    text("axis", "middle", (LEFT + RIGHT) / 2.0, HEIGHT - 6, "capacity in entries (log scale)");
  }

  private void drawLine() {
    svg.append("<polyline class=\"curve\" points=\"");
    points.forEach((capacity, rate) -> svg.append(format("%.1f,%.1f ", x(capacity), y(rate))));
    svg.append("\"/>\n");
  }

  private void drawToday() {
    double rate = curve.hitRateAt(curve.today());
    double x = Math.max(LEFT, x(curve.today()));
    line("today", x, TOP - 8, x, BOTTOM);
    svg.append(format("<circle class=\"today\" cx=\"%.1f\" cy=\"%.1f\" r=\"4\"/>\n", x, y(rate)));
    String anchor = x < WIDTH * 0.25 ? "start" : x > WIDTH * 0.75 ? "end" : "middle";
    String label = format("today: %s, %s", Text.entries(curve.today()), Text.percent(rate));
    text("today", anchor, x, TOP - 14, label);
  }

  private double x(long capacity) {
    double first = (double) points.firstKey();
    double share = Math.log((double) capacity / first) / Math.log(points.lastKey() / first);
    return LEFT + share * (RIGHT - LEFT);
  }

  private static double y(double rate) {
    return BOTTOM - rate * (BOTTOM - TOP);
  }

  private void line(String style, double x1, double y1, double x2, double y2) {
    svg.append(format("<path class=\"%s\" d=\"M%.1f %.1fL%.1f %.1f\"/>\n", style, x1, y1, x2, y2));
  }

  private void text(String style, String anchor, double x, double y, String words) {
    svg.append(
        format(
            "<text class=\"%s\" text-anchor=\"%s\" x=\"%.1f\" y=\"%.1f\">%s</text>\n",
            style, anchor, x, y, words));
  }
}
