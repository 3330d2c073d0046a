package dev.recency.benchmarks.suite;

import dev.recency.benchmarks.Contender;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * An SVG of panels in two columns, each with one labelled bar for each contender. Bars start at
 * zero, and each panel has its own scale. The chart brings its own background, so it reads the same
 * on a light and on a dark page.
 */
final class BarChart {
  private static final int WIDTH = 820;
  private static final int MARGIN = 20;
  private static final int HEADER = 66;
  private static final int COLUMN = 400;
  private static final int NAME_WIDTH = 120;
  private static final int LONGEST_BAR = 214;
  private static final int ROW = 16;

  private record Panel(String title, Map<String, Double> figures) {}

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

  void panel(String title, Map<Contender, Double> figures) {
    Map<String, Double> labelled = new LinkedHashMap<>();
    Text.oursFirst(figures.keySet())
        .forEach(it -> labelled.put(it.label, figures.getOrDefault(it, 0.0)));
    labelledPanel(title, labelled);
  }

  void labelledPanel(String title, Map<String, Double> figures) {
    panels.add(new Panel(title, figures));
  }

  String svg() {
    int panelHeight = 32 + ROW * panels.stream().mapToInt(p -> p.figures().size()).max().orElse(0);
    int height = HEADER + panelHeight * ((panels.size() + 1) / 2) + 4;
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
      draw(svg, panels.get(i), MARGIN + COLUMN * (i % 2), HEADER + panelHeight * (i / 2));
    }
    return svg.append("</svg>\n").toString();
  }

  private static void draw(StringBuilder svg, Panel panel, int left, int top) {
    svg.append(text(left, top + 11, " font-size=\"13\" font-weight=\"bold\"", panel.title()));
    double longest = panel.figures().values().stream().reduce(0.0, Math::max);
    int y = top + 19;
    for (Map.Entry<String, Double> bar : panel.figures().entrySet()) {
      double figure = bar.getValue();
      boolean ours =
          Stream.of(Contender.values())
              .anyMatch(it -> it.isRecency() && it.label.equals(bar.getKey()));
      String style = ours ? " font-weight=\"bold\" fill=\"#0a58b8\"" : "";
      int length = figure > 0 ? (int) Math.ceil(LONGEST_BAR * figure / longest) : 0;
      svg.append(text(left, y + 10, style, bar.getKey()));
      svg.append(
          "<rect x=\"%s\" y=\"%s\" width=\"%s\" height=\"12\" fill=\"%s\"/>\n"
              .formatted(left + NAME_WIDTH, y, length, ours ? "#1a73e8" : "#9aa4af"));
      svg.append(text(left + NAME_WIDTH + length + 5, y + 10, style, Text.number(figure)));
      y += ROW;
    }
  }

  private static String text(int x, int y, String attributes, String content) {
    return "<text x=\"%s\" y=\"%s\"%s>%s</text>\n".formatted(x, y, attributes, escape(content));
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
