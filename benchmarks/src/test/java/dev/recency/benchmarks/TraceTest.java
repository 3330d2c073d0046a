package dev.recency.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

class TraceTest {
  @TempDir Path folder;

  @Test
  void readsBigEndianKeys() throws IOException {
    Trace trace = Trace.read(packed("shop.trace.xz", new byte[] {0, 0, 1, 2, -1, -1, -1, -1}));

    assertThat(trace.name()).isEqualTo("shop");
    assertThat(trace.length()).isEqualTo(2);
    assertThat(List.of(trace.key(0), trace.key(1))).containsExactly(258, -1);
  }

  @Test
  void refusesAFileThatEndsWithinAKey() throws IOException {
    Path file = packed("short.xz", new byte[5]);

    assertThatIOException()
        .isThrownBy(() -> Trace.read(file))
        .withMessageContainingAll("short.xz", "5 bytes");
  }

  @Test
  void refusesAFileThatIsNotXz() throws IOException {
    Path file = Files.writeString(folder.resolve("plain.xz"), "1 2 3 4 5 6 7 8 9 10");

    assertThatIOException().isThrownBy(() -> Trace.read(file)).withMessageContaining("plain.xz");
  }

  @Test
  void aFolderStandsForItsTracesAndMustHaveOne() throws IOException {
    Files.writeString(folder.resolve("LICENSE.txt"), "");
    assertThatIOException()
        .isThrownBy(() -> Trace.find(List.of(folder)))
        .withMessageContaining("no .xz trace");

    Path second = packed("b.xz", new byte[4]);
    Path first = packed("a.xz", new byte[4]);
    assertThat(Trace.find(List.of(folder))).containsExactly(first, second);
  }

  @Test
  void textbookLruEvictsTheKeyUsedLongestAgo() {
    Trace trace = new Trace("short", 1, 2, 1, 3, 1, 2);

    assertThat(List.of(trace.lruHits(1), trace.lruHits(2), trace.lruHits(3)))
        .containsExactly(0L, 2L, 3L);
  }

  @Test
  void theOptimumEvictsTheKeyThatIsNeededLast() {
    assertThat(new Trace("loop", 1, 2, 3, 1, 2, 3, 1).optimalHits(2)).isEqualTo(2);
  }

  @Test
  void aRecipeCutsMixesAndChainsTracesAndKeepsTheirKeysApart() throws IOException {
    var recipes =
        new Recipes(List.of(packed("a.xz", new byte[] {0, 0, 0, 7, 0, 0, 0, 7, 0, 0, 0, 8})));
    Trace trace = recipes.make("a[0:2]+a[1:2]/a");

    assertThat(IntStream.range(0, trace.length()).map(trace::key))
        .containsExactly(0, 1, 0, 2, 3, 3, 4);
    assertThatIOException().isThrownBy(() -> recipes.make("a+b")).withMessageContaining("'b'");
    assertThatIOException()
        .isThrownBy(() -> recipes.make("a[2:2]"))
        .withMessageContaining("3 keys");
  }

  private Path packed(String name, byte[] content) throws IOException {
    Path file = folder.resolve(name);
    try (OutputStream out = new XZOutputStream(Files.newOutputStream(file), new LZMA2Options(0))) {
      out.write(content);
    }
    return file;
  }
}
