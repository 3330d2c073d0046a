package dev.recency.benchmarks.suite;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonParseException;
import dev.recency.benchmarks.Provider;
import dev.recency.benchmarks.probe.Figure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * One section's figures, as they are kept between runs.
 *
 * @param conditions when, where and how they were measured
 * @param figures for each path, one value from each fork
 * @param failures the paths of the jobs that failed
 */
record Results(String conditions, Map<String, List<Double>> figures, List<String> failures) {
  private static final Gson JSON = new GsonBuilder().setPrettyPrinting().create();

  static Results of(String conditions, List<Figure> measured, List<String> failures) {
    Map<String, List<Double>> figures = new LinkedHashMap<>();
    for (Figure figure : measured) {
      figures.computeIfAbsent(figure.path(), path -> new ArrayList<>()).add(figure.value());
    }
    return new Results(conditions, figures, failures);
  }

  static Results read(Path file) throws IOException {
    String remedy = file + " holds no results: delete it, or measure its section again";
    try {
      Results results = JSON.fromJson(Files.readString(file), Results.class);
      if (results == null || results.figures() == null || results.failures() == null) {
        throw new IOException(remedy);
      }
      return results;
    } catch (JsonParseException e) {
      throw new IOException(remedy, e);
    }
  }

  void write(Path file) throws IOException {
    Files.writeString(file, JSON.toJson(this));
  }

  /** Returns the median over the forks, or NaN if the figure was not measured. */
  double get(Object... path) {
    return Figure.median(values(path));
  }

  /** Returns the median and, given several forks, half of their range as a share of it. */
  String withSpread(Object... path) {
    List<Double> values = values(path);
    double median = Figure.median(values);
    if (values.size() < 2) {
      return Text.number(median);
    }
    double spread = (Collections.max(values) - Collections.min(values)) / 2 / median;
    return Text.number(median) + " ±" + Math.round(100 * spread) + "%";
  }

  /** Returns the different parts that the paths have at a position, in the order measured. */
  List<String> parts(int position) {
    return figures.keySet().stream().map(path -> path.split("/", -1)[position]).distinct().toList();
  }

  /** Returns the highest score of the providers, or NaN unless all of them were measured. */
  static double best(List<Provider> providers, ToDoubleFunction<Provider> score) {
    return providers.stream().mapToDouble(score).max().orElseThrow();
  }

  private List<Double> values(Object... path) {
    return figures.getOrDefault(Figure.path(path), List.of());
  }
}
