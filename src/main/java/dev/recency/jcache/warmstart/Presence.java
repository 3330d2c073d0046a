package dev.recency.jcache.warmstart;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Says that a cache is open, so that no other of its name saves entries which this one may be
 * changing. Each process holds a shared lock on an empty file, which a crash releases. Thread-safe.
 */
final class Presence {
  /** A process has one lock on a file, so its caches share that. The monitor guards all. */
  private static final Map<Path, Presence> ALL = new HashMap<>();

  private static final int ATTEMPTS = 500;
  private static final long PAUSE_NANOS = 10_000_000;

  /** What the last to leave does, while nobody can come. */
  interface Parting {
    void run() throws IOException;
  }

  private final Path file;
  private final FileChannel channel;
  private final Deque<Amendments> members = new ArrayDeque<>();
  private FileLock shared;

  private Presence(Path file, FileChannel channel, FileLock shared) {
    this.file = file;
    this.channel = channel;
    this.shared = shared;
  }

  static Presence enter(Path file, Amendments member) throws IOException {
    synchronized (ALL) {
      Presence presence = ALL.get(file);
      for (int attempt = 0; presence == null; attempt++) {
        if (attempt == ATTEMPTS) {
          throw new IOException("another process keeps " + file + " locked");
        }
        LockSupport.parkNanos(attempt == 0 ? 0 : PAUSE_NANOS);
        presence = tryEnter(file);
      }
      ALL.put(file, presence);
      presence.members.add(member);
      return presence;
    }
  }

  private static @Nullable Presence tryEnter(Path file) throws IOException {
    FileChannel channel = Place.openPrivate(file, StandardOpenOption.CREATE);
    try {
      FileLock shared = channel.tryLock(0, 1, true);
      // The last to leave removes the file, perhaps after it was opened here.
      if (shared != null && Files.exists(file)) {
        return new Presence(file, channel, shared);
      }
    } catch (IOException | RuntimeException failure) {
      channel.close();
      throw failure;
    }
    channel.close();
    return null;
  }

  /**
   * Leaves, unless it has, and takes the last step if no other process is there, nor a later cache
   * of this one.
   *
   * @return whether the step was taken
   */
  boolean leave(Amendments member, Parting step) throws IOException {
    synchronized (ALL) {
      boolean isLatest = member.equals(members.peekLast());
      if (!members.remove(member)) {
        return false;
      }
      try {
        return isLatest && takeIfAlone(step);
      } finally {
        if (members.isEmpty()) {
          ALL.remove(file);
          channel.close();
        }
      }
    }
  }

  private boolean takeIfAlone(Parting step) throws IOException {
    shared.release();
    try (FileLock alone = channel.tryLock(0, 1, false)) {
      if (alone != null) {
        members.forEach(Amendments::overtake);
        step.run();
        if (members.isEmpty()) {
          Files.deleteIfExists(file);
        }
      }
      return alone != null;
    } finally {
      if (!members.isEmpty()) {
        shared = channel.lock(0, 1, true);
      }
    }
  }
}
