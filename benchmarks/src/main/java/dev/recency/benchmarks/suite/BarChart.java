package dev.recency.benchmarks.suite;

import dev.recency.benchmarks.Provider;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/**
 * An SVG of panels in two columns, each with one labelled bar for each provider. Bars start at
 * zero, and each panel has its own scale. The chart brings its own background, so it reads the same
 * on a light and on a dark page.
 */
final class BarChart {
  private static final int WIDTH = 820;
  private static final int MARGIN = 20;
  private static final int HEADER = 66;
  private static final int COLUMN = 400;
  private static final int NAME_WIDTH = 68;
  private static final int LONGEST_BAR = 262;
  private static final int ROW = 16;
  private static final int PANEL = 32 + ROW * Provider.CACHES.size();

  private record Panel(String title, ToDoubleFunction<Provider> figure) {}

  private final String title;
  private final String caption;
  private final List<Panel> panels = new ArrayList<>();

  BarChart(String title, String caption) {
    this.title = title;
    this.caption = caption;
  }

  String title() {
    return title;
  }

  void panel(String title, ToDoubleFunction<Provider> figure) {
    panels.add(new Panel(title, figure));
  }

  String svg() {
    int height = HEADER + PANEL * ((panels.size() + 1) / 2) + 4;
    StringBuilder svg = new StringBuilder();
    svg.append(
        String.format(
            Locale.ROOT,
            """
            <svg xmlns="http://www.w3.org/2000/svg" width="%1$d" height="%2$d" \
            viewBox="0 0 %1$d %2$d" role="img" font-family="Helvetica, Arial, sans-serif" \
            font-size="12" fill="#1f2328">
            <title>%3$s</title>
            <rect x="0.5" y="0.5" width="%4$d" height="%5$d" rx="8" fill="#fff" stroke="#d0d7de"/>
            """,
            WIDTH,
            height,
            escape(title),
            WIDTH - 1,
            height - 1));
    svg.append(text(MARGIN, 30, " font-size=\"17\" font-weight=\"bold\"", title));
    svg.append(text(MARGIN, 49, " fill=\"#57606a\"", caption));
    for (int i = 0; i < panels.size(); i++) {
      draw(svg, panels.get(i), MARGIN + COLUMN * (i % 2), HEADER + PANEL * (i / 2));
    }
    return svg.append("</svg>\n").toString();
  }

  private static void draw(StringBuilder svg, Panel panel, int left, int top) {
    svg.append(text(left, top + 11, " font-size=\"13\" font-weight=\"bold\"", panel.title()));
    double[] figures = Provider.CACHES.stream().mapToDouble(panel.figure()).toArray();
    double longest = Arrays.stream(figures).filter(Double::isFinite).max().orElse(0);
    for (int i = 0; i < figures.length; i++) {
      Provider provider = Provider.CACHES.get(i);
      boolean ours = provider == Provider.RECENCY;
      String style = ours ? " font-weight=\"bold\" fill=\"#0a58b8\"" : "";
      int y = top + 19 + ROW * i;
      int length = figures[i] > 0 ? (int) Math.ceil(LONGEST_BAR * figures[i] / longest) : 0;
      svg.append(text(left, y + 10, style, provider.label()));
      svg.append(
          "<rect x=\"%s\" y=\"%s\" width=\"%s\" height=\"12\" fill=\"%s\"/>\n"
              .formatted(left + NAME_WIDTH, y, length, ours ? "#1a73e8" : "#9aa4af"));
      svg.append(text(left + NAME_WIDTH + length + 5, y + 10, style, Text.number(figures[i])));
    }
  }

  private static String text(int x, int y, String attributes, String content) {
    return "<text x=\"%s\" y=\"%s\"%s>%s</text>\n".formatted(x, y, attributes, escape(content));
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
