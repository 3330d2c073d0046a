package dev.recency.jcache.report;

import static dev.recency.jcache.report.Text.count;
import static dev.recency.jcache.report.Text.escape;

import dev.recency.Eviction;
import dev.recency.LruStats;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** Writes the report as one page that runs no script and loads nothing. */
public final class HtmlReport {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8"/>
      <meta name="viewport" content="width=device-width, initial-scale=1"/>
      <meta http-equiv="Content-Security-Policy"
            content="default-src 'none'; style-src 'unsafe-inline'"/>
      <title>Recency cache report</title>
      <style>
      :root { color-scheme: light dark; --ink: #1c2330; --soft: #566070; --rule: #dde1e8;
        --paper: #fff; --curve: #1f62c4; --today: #b4480b; }
      @media (prefers-color-scheme: dark) { :root { --ink: #e4e8ef; --soft: #a0a9b8;
        --rule: #363d4a; --paper: #161a21; --curve: #74abff; --today: #ffa566; } }
      body { font: 15px/1.45 system-ui, sans-serif; color: var(--ink); background: var(--paper);
        max-width: 960px; margin: 0 auto; padding: 8px 20px 20px; overflow-wrap: anywhere; }
      h1 { font-size: 24px; margin-bottom: 0; }
      h2 { font-size: 19px; margin: 0; white-space: pre-wrap; }
      section { border-top: 2px solid var(--rule); margin-top: 22px; padding-top: 14px; }
      dl { display: flex; flex-wrap: wrap; gap: 6px 30px; margin: 10px 0; }
      dd { margin: 0; font-size: 19px; }
      dt, th, caption, .note { color: var(--soft); font-size: 13px; font-weight: normal; }
      .columns { display: flex; flex-wrap: wrap; gap: 8px 32px; align-items: flex-start; }
      .estimates { flex: 2 1 420px; }
      .settings { flex: 1 1 260px; }
      .advice { font-weight: 600; }
      table { border-collapse: collapse; width: 100%; font-size: 13px; }
      caption, th, td { text-align: left; padding: 3px 8px 3px 0; }
      th, td { border-top: 1px solid var(--rule); }
      th { white-space: nowrap; }
      svg { width: 100%; font-size: 13px; }
      .grid { stroke: var(--rule); }
      .axis { fill: var(--soft); }
      .curve { fill: none; stroke: var(--curve); stroke-width: 2.5; stroke-linejoin: round; }
      .today { fill: var(--today); font-weight: 600; }
      path.today { stroke: var(--today); stroke-dasharray: 4 3; }
      </style>
      </head>
      <body>
      <h1>Recency cache report</h1>
      """;

  private final StringBuilder html = new StringBuilder(HEAD);

  private HtmlReport() {}

  /** Returns the page for a manager's caches, and the names of those declared but not yet built. */
  public static String render(
      String manager, Instant time, List<CacheSummary> caches, List<String> unused) {
    HtmlReport report = new HtmlReport();
    report.note("Manager " + manager + ", " + time.truncatedTo(ChronoUnit.SECONDS));
    if (caches.isEmpty()) {
      report.element("p", "This manager has no caches in use.");
    }
    caches.forEach(report::section);
    if (!unused.isEmpty()) {
      report.note("Declared but not yet used: " + String.join(", ", unused));
    }
    return report.html.append("</body>\n</html>\n").toString();
  }

  private void section(CacheSummary cache) {
    html.append("<section>\n");
    element("h2", cache.name());
    figures(cache);
    html.append("<div class=\"columns\">\n<div class=\"estimates\">\n");
    cache
        .curve()
        .ifPresentOrElse(
            this::estimates,
            () ->
                note(
                    "Set hit-rate-curve = true to see what another capacity or policy would give."));
    if (cache.settings().containsKey("shared")) {
      note(
          "The size, the evictions and the estimates are about the copies in this JVM. The hit rate above also counts values from the engine.");
    }
    if (!cache.countsReads()) {
      note("Set statistics = true to count hits, misses and evictions.");
    }
    html.append("</div>\n<div class=\"settings\">\n<table>\n");
    element("caption", "Effective settings");
    cache.settings().forEach((setting, value) -> row(setting, List.of(value)));
    html.append("</table>\n</div>\n</div>\n</section>\n");
  }

  private void figures(CacheSummary cache) {
    LruStats stats = cache.stats();
    html.append("<dl>\n");
    figure("Size", count(cache.size()));
    if (cache.settings().containsKey("max-weight")) {
      figure("Weight", count(cache.weight()));
    } else if (cache.settings().containsKey("max-memory")) {
      figure("Bytes", count(cache.weight()));
    }
    if (cache.countsReads()) {
      figure("Hit rate", Text.percent(stats.hitRate()));
      figure("Hits", count(stats.hits()));
      figure("Misses", count(stats.misses()));
      figure("Evictions", count(stats.evictions()));
    }
    figure("Expirations", count(stats.expirations()));
    html.append("</dl>\n");
  }

  private void estimates(Curve curve) {
    html.append("<p class=\"advice\">").append(curve.advice()).append("</p>\n");
    html.append("<p class=\"advice\">").append(curve.policyAdvice()).append("</p>\n");
    html.append(CurveChart.draw(curve));
    List<Long> capacities =
        List.of(0.25, 0.5, 1.0, 2.0, 4.0, 8.0).stream().map(curve::times).distinct().toList();
    html.append("<table>\n");
    row("Capacity", capacities.stream().map(Text::shortCount).toList());
    row("Hits under LRU", capacities.stream().map(curve::hitRateAt).map(Text::percent).toList());
    html.append("</table>\n");
    if (curve.eviction() != Eviction.LRU) {
      note("The curve and the advice on capacity are for LRU, which this cache does not use.");
    }
  }

  private void figure(String label, String value) {
    html.append("<div>");
    element("dt", label);
    element("dd", value);
    html.append("</div>\n");
  }

  private void row(String heading, List<String> cells) {
    html.append("<tr>");
    element("th", heading);
    cells.forEach(cell -> element("td", cell));
    html.append("</tr>\n");
  }

  private void note(String text) {
    html.append("<p class=\"note\">").append(escape(text)).append("</p>\n");
  }

  private void element(String tag, String text) {
    html.append(Text.format("<%s>%s</%1$s>", tag, escape(text)));
  }
}
