package dev.recency.behaviour;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.behaviour.Threads.Task;
import dev.recency.testing.OwnJvm;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Wherever in a call the stack or the heap really runs out, no key or lock stays taken and the
 * counts stay right. Either error can break a class of the JDK for good, hence the other JVMs.
 *
 * <p>The property {@code exhaustion.sweeps} chooses other sweeps, and {@code .*} all of them.
 */
@Tag("slow")
class ExhaustionTest {
  private static final String QUICK_COMPILER = "-XX:TieredStopAtLevel=1";

  /** The words in an interpreted frame of the descent, by which a sweep steps. */
  private static final int FRAME = 13;

  private static final boolean EVERY_WORD = Boolean.getBoolean("exhaustion.everyWord");

  @Test
  void aStackOverflowInInterpretedCodeDoesNoHarm() {
    int shifts = EVERY_WORD ? FRAME : 1;
    for (int shift = 0; shift < shifts; shift++) {
      String ofJCache = "WIRED .*|BARE (INSERT|UPDATE|REMOVE|PUT_ALL)";
      sweep("stack", ".*", ofJCache, "-Xint", "-Dexhaustion.shift=" + shift);
    }
  }

  @Test
  void anAsynchronousListenerOutlivesAStackOverflow() throws Exception {
    for (int shift = 0; shift < FRAME; shift += EVERY_WORD ? 1 : 4) {
      var options = List.of("-Xint", "-Dexhaustion.shift=" + shift);
      assertThat(OwnJvm.run(options, Exhaustion.class, "stack", "JCACHE", "WIRED POLL_ELDEST"))
          .containsExactly(Exhaustion.FINISHED);
    }
  }

  @Test
  void aStackOverflowInCompiledCodeDoesNoHarm() {
    sweep("stack", "(BARE|WIRED) .*", "TIMED .*", QUICK_COMPILER);
  }

  @Test
  void runningOutOfHeapDoesNoHarm() {
    sweep(
        "heap",
        "BARE GROW|WIRED (LOAD|INSERT|CLEAR|RESIZE|SIZE_OF_EXPIRED)",
        "WIRED (REMOVE|INVOKE_CHAIN|PUT_ALL)",
        "-Xmx8m",
        "-XX:-UseTLAB",
        QUICK_COMPILER);
  }

  private static void sweep(
      String resource, String ofLruCache, String ofJCache, String... options) {
    var lruCache = start(resource, Face.LRU_CACHE, ofLruCache, options);
    var jcache = start(resource, Face.JCACHE, ofJCache, options);
    assertThat(List.of(lruCache.result(), jcache.result()))
        .as("the reports on LruCache and on JCache")
        .containsOnly(List.of(Exhaustion.FINISHED));
  }

  private static Task<List<String>> start(
      String resource, Face face, String usualSweeps, String... options) {
    String sweeps = System.getProperty("exhaustion.sweeps", usualSweeps);
    return new Threads()
        .call(() -> OwnJvm.run(List.of(options), Exhaustion.class, resource, face.name(), sweeps));
  }
}
