package dev.recency.jcache.warmstart;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Where one cache's files are: the saved one, the lock, and those on their way in or out. */
public final class Place {
  private static final int LONGEST_STEM = 40;
  private static final String PASSING = ".tmp";

  final String cacheName;
  final Path directory;
  final Path saved;

  private final String stem;

  /** Names the files with some of the cache's letters, for people, and with a hash of them all. */
  public Place(Path directory, String cacheName) {
    this.cacheName = cacheName;
    this.directory = directory.toAbsolutePath();
    String letters = cacheName.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "_");
    stem =
        letters.substring(Math.max(0, letters.length() - LONGEST_STEM))
            + "_"
            + HexFormat.of().formatHex(Fingerprint.hash(cacheName));
    saved = this.directory.resolve(stem + ".warm");
  }

  /** Deletes the saved file, if there is one, so that no later run takes it for up to date. */
  public void forget() {
    try {
      if (Files.exists(saved, LinkOption.NOFOLLOW_LINKS)) {
        Files.deleteIfExists(saved);
      }
    } catch (IOException failure) {
      warn(
          "cannot delete "
              + saved
              + ", which is out of date ("
              + failure
              + "). Delete it before the next start.");
    }
  }

  void warn(String problem) {
    System.getLogger("dev.recency")
        .log(System.Logger.Level.WARNING, "Cache '" + cacheName + "' " + problem);
  }

  Presence enter(Amendments member) throws IOException {
    if (!Files.isDirectory(directory)) {
      Files.createDirectories(directory, permissions(directory, "rwx------"));
    }
    return Presence.enter(directory.toRealPath().resolve(stem + ".lock"), member);
  }

  /** Makes an empty file that only its owner can read. */
  Path newFile() throws IOException {
    return Files.createTempFile(directory, stem + ".", PASSING);
  }

  /** Moves the saved file to a name that nobody else reads, if there is one and it is our own. */
  @Nullable Path take() throws IOException {
    Path taken = newFile();
    try {
      UserPrincipal self = Files.getOwner(taken);
      Files.move(saved, taken, StandardCopyOption.ATOMIC_MOVE);
      if (!Files.isRegularFile(taken, LinkOption.NOFOLLOW_LINKS)
          || !Files.getOwner(taken).equals(self)) {
        throw new IOException("it is a link, or belongs to another user");
      }
      return taken;
    } catch (NoSuchFileException none) {
      Files.deleteIfExists(taken);
      return null;
    } catch (IOException | RuntimeException failure) {
      Files.deleteIfExists(taken);
      throw failure;
    }
  }

  /** Deletes what crashes have left. For whoever is alone. */
  void tidy() throws IOException {
    try (DirectoryStream<Path> leftovers =
        Files.newDirectoryStream(directory, stem + ".*" + PASSING)) {
      for (Path leftover : leftovers) {
        Files.deleteIfExists(leftover);
      }
    }
  }

  static FileChannel openPrivate(Path file, OpenOption... more) throws IOException {
    Set<OpenOption> options = new HashSet<>(List.of(more));
    options.addAll(
        List.of(StandardOpenOption.READ, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS));
    return FileChannel.open(file, options, permissions(file, "rw-------"));
  }

  private static FileAttribute<?>[] permissions(Path path, String posix) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(posix))
        }
        : new FileAttribute<?>[0];
  }
}
