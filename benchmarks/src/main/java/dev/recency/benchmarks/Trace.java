package dev.recency.benchmarks;

import static java.util.Objects.requireNonNullElse;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.tukaani.xz.XZInputStream;

/** A recorded sequence of accesses, read from an xz file of big-endian 32-bit keys. */
public final class Trace {
  private final String name;
  private final int[] keys;

  Trace(String name, int... keys) {
    this.name = name;
    this.keys = keys;
  }

  /** Returns the given files, with each folder replaced by the xz files in it, in name order. */
  public static List<Path> find(List<Path> filesOrFolders) throws IOException {
    List<Path> files = new ArrayList<>();
    for (Path path : filesOrFolders) {
      if (Files.isRegularFile(path)) {
        files.add(path);
      } else if (Files.isDirectory(path)) {
        try (Stream<Path> children = Files.list(path)) {
          if (!files.addAll(children.filter(f -> f.toString().endsWith(".xz")).sorted().toList())) {
            throw new IOException("The folder " + path + " holds no .xz trace");
          }
        }
      } else {
        throw new IOException("There is no trace or folder of traces at " + path);
      }
    }
    return files;
  }

  /** Reads a whole trace into memory. */
  public static Trace read(Path file) throws IOException {
    byte[] bytes;
    try (InputStream packed = new BufferedInputStream(Files.newInputStream(file));
        InputStream in = new XZInputStream(packed)) {
      bytes = in.readAllBytes();
    } catch (IOException e) {
      throw new IOException("Cannot read " + file + " as an xz file: " + e, e);
    }
    if (bytes.length == 0 || bytes.length % Integer.BYTES != 0) {
      throw new IOException(
          file + " unpacks to " + bytes.length + " bytes, which is not a run of 32-bit keys");
    }
    int[] keys = new int[bytes.length / Integer.BYTES];
    ByteBuffer.wrap(bytes).asIntBuffer().get(keys);
    return new Trace(nameOf(file), keys);
  }

  static String nameOf(Path file) {
    return file.getFileName().toString().replaceFirst("(\\.trace)?\\.xz$", "");
  }

  /** Returns the hits of a cache that knows the future, and that stores each key it misses. */
  public long optimalHits(int capacity) {
    int[] nextUse = new int[keys.length];
    Map<Integer, Integer> later = new HashMap<>();
    for (int i = keys.length - 1; i >= 0; i--) {
      nextUse[i] = requireNonNullElse(later.put(keys[i], i), keys.length + i);
    }
    TreeSet<Integer> awaited = new TreeSet<>();
    long hits = 0;
    for (int i = 0; i < keys.length; i++) {
      if (awaited.remove(i)) {
        hits++;
      } else if (awaited.size() >= capacity) {
        awaited.pollLast();
      }
      awaited.add(nextUse[i]);
    }
    return hits;
  }

  /** Returns the file's name without its endings. */
  public String name() {
    return name;
  }

  /** Returns the number of accesses. */
  public int length() {
    return keys.length;
  }

  /** Returns the key of one access. */
  public int key(int position) {
    return keys[position];
  }

  /** Returns the hits of a textbook LRU cache that starts empty and stores each key it misses. */
  public long lruHits(int capacity) {
    Map<Integer, Boolean> cache = new LinkedHashMap<>(16, 0.75f, /* accessOrder= */ true);
    long hits = 0;
    for (int key : keys) {
      if (cache.put(key, true) != null) {
        hits++;
      } else if (cache.size() > capacity) {
        cache.remove(cache.keySet().iterator().next());
      }
    }
    return hits;
  }
}
