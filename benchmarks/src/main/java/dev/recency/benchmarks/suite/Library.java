package dev.recency.benchmarks.suite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import java.util.zip.ZipFile;

/** A build of Recency: a jar or a folder of classes, and its name in tables. */
record Library(String name, Path path) {
  static final Path ROOT = Path.of(System.getProperty("benchmarks.root", "."));

  private static final String A_CLASS = "dev/recency/LruCache.class";

  /** The harness and the peers, with no Recency that could make up for a build's missing class. */
  private static final String OTHERS =
      Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
          .filter(entry -> !holdsRecency(Path.of(entry)))
          .collect(joining(File.pathSeparator));

  Library {
    if (!holdsRecency(path)) {
      throw new IllegalArgumentException(path + " is not a jar or a class folder of Recency");
    }
  }

  static Library workingTree() {
    return new Library("tree", ROOT.resolve("target/classes"));
  }

  /** Returns the jar or the folder at a path, or else compiles the commit of that name, once. */
  static Library earlier(String pathOrCommit) throws IOException, InterruptedException {
    if (Files.exists(Path.of(pathOrCommit))) {
      return new Library("earlier", Path.of(pathOrCommit));
    }
    String[] resolve = {"git", "rev-parse", "--short", "--verify", pathOrCommit + "^{commit}"};
    String commit = run(ROOT, pathOrCommit + " is neither a file nor a commit", resolve);
    Path folder = ROOT.resolve("benchmarks/target/commits/" + commit).toAbsolutePath();
    Path classes = folder.resolve("classes");
    if (!Files.exists(classes)) {
      System.err.println("Compiling " + commit);
      Path source = Files.createTempDirectory(Files.createDirectories(folder), "source");
      String failure = "Cannot compile " + commit;
      run(ROOT, failure, "git", "archive", "-o", source.resolve("all.tar").toString(), commit);
      run(source, failure, "tar", "xf", "all.tar");
      run(source, failure, "mvn", "-B", "-q", "compile");
      Files.move(source.resolve("target/classes"), classes);
    }
    return new Library(commit, classes);
  }

  String classPath() {
    return path + File.pathSeparator + OTHERS;
  }

  /** Runs a command to its end, and returns its output. */
  static String run(Path folder, String failure, String... command)
      throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    if (process.waitFor() != 0) {
      throw new IOException(failure + ":\n" + output);
    }
    return output;
  }

  private static boolean holdsRecency(Path path) {
    if (Files.isDirectory(path)) {
      return Files.exists(path.resolve(A_CLASS));
    }
    try (ZipFile jar = new ZipFile(path.toFile())) {
      return jar.getEntry(A_CLASS) != null;
    } catch (IOException notAJar) {
      return false;
    }
  }
}
