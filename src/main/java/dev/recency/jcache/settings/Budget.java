package dev.recency.jcache.settings;

/**
 * The memory that reading one file may take, with all that it includes. A file under the size limit
 * can still grow a thousandfold, so each reader pays in advance for what it is about to build.
 */
public final class Budget {
  private static final long MOST = Math.min(Runtime.getRuntime().maxMemory() / 4, 1L << 30);

  private final String file;
  private long left = MOST;

  public Budget(String file) {
    this.file = file;
  }

  /** Pays for an estimated number of bytes, or refuses the file. */
  public void spend(double bytes) {
    if (bytes > (double) left) {
      throw Problems.error(
          file,
          "reading this would take more than %dMB of memory. Check that it is the file you meant, and that no substitution or include multiplies itself"
              .formatted(MOST >> 20));
    }
    left -= (long) bytes;
  }
}
