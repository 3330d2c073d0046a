package dev.recency.jcache.copying;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.recency.jcache.copying.Samples.Colour;
import dev.recency.jcache.copying.Samples.Pair;
import dev.recency.jcache.copying.Samples.Plain;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntSupplier;
import java.util.function.UnaryOperator;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.cache.CacheException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ByValueTest {
  private static final int DEEP = 50_000;

  private final Copier copier =
      Copier.byValue("orders", "a.setting = false", getClass().getClassLoader());

  @Test
  void byReferenceCopiesNothing() {
    Object value = new Object();
    Copier none = Copier.byReference();

    assertThat(none.<Object>thaw(none.freeze(value))).isSameAs(value);
    assertThat(none.copy(value)).isSameAs(value);
  }

  static Stream<Object> immutables() {
    return Stream.of(
        "text",
        1000L,
        BigDecimal.TEN,
        LocalDate.EPOCH,
        new UUID(1, 2),
        Colour.GREEN,
        long.class,
        List.of("a", Set.of(1, 2, 3), Map.of("k", "v")),
        new Pair(List.of("a"), 7, new Pair(null, 8, Instant.EPOCH)));
  }

  @ParameterizedTest
  @MethodSource("immutables")
  void whatIsDeeplyImmutableIsShared(Object value) {
    assertThat(copier.freeze(value)).isSameAs(value);
    assertThat(copier.<Object>thaw(value)).isSameAs(value);
    assertThat(copier.copy(value)).isSameAs(value);
  }

  static Stream<Object> commonValues() {
    return Stream.of(
        new Plain(),
        new Samples.Primitives(-1),
        new Samples.Derived(new Serializable[] {"state", new byte[1], new Timestamp(0)}),
        new Samples.Rebuilding(),
        new Samples.Replacing(),
        new Samples.Counting(0, "", null),
        Samples.Singleton.INSTANCE,
        new Pair(new ArrayList<>(List.of(1)), 1, Arrays.asList("a", "b")),
        new HashMap<>(Map.of(new Plain(), new HashSet<>(Set.of(new Plain())))),
        new LinkedHashMap<>(Map.of(1, new LinkedHashSet<>(Set.of(2)))),
        Collections.unmodifiableList(new ArrayList<>(List.of(EnumSet.of(Colour.RED)))),
        List.of(new Plain()),
        new Samples.Writing(),
        new Samples.External(),
        new Samples.Mixing(1),
        new Samples.PuttingFields(1, new Plain()),
        new Samples.TaggedList(),
        new Samples.BoundedMap(true),
        new EnumMap<>(Map.of(Colour.RED, new Plain())),
        new TreeMap<>(new Samples.ByText()),
        new CopyOnWriteArrayList<>(List.of(1)),
        new AtomicLong(1),
        new BitSet(),
        parentOfChildrenInASet());
  }

  @ParameterizedTest
  @MethodSource("commonValues")
  void commonValuesAreNotSerialized(Object value) {
    assertThat(copier.freeze(value)).isInstanceOf(Recipe.class).extracting("stream").isNull();
  }

  @Test
  void aByteArrayIsClonedInBothDirections() {
    byte[] bytes = {1, 2};
    Object frozen = copier.freeze(bytes);
    bytes[0] = 9;
    copier.<byte[]>thaw(frozen)[1] = 9;

    assertThat(copier.<byte[]>thaw(frozen)).containsExactly(1, 2);
  }

  @Test
  void oneClosedPartDoesNotSendTheWholeGraphToSerialization() {
    Plain holder = holding(new Samples.Writing());
    holder.right = closed(holder.left);

    Object frozen = copier.freeze(holder);

    assertThat(frozen).isInstanceOf(Recipe.class);
    Plain copy = copier.thaw(frozen);
    assertThat(((AtomicReferenceArray<?>) copy.right).get(0)).isSameAs(copy.left);
  }

  @Test
  void anObjectOnBothSidesOfAClosedPartStaysOneObject() {
    Plain holder = holding(new ArrayList<>());
    holder.right = closed(holder.left);

    Plain copy = copier.copy(holder);

    assertThat(((AtomicReferenceArray<?>) copy.right).get(0)).isSameAs(copy.left);
  }

  @Test
  void anObjectThatAStreamDisguisesStaysOneObject() {
    for (Object shared : List.of(EnumSet.of(Colour.RED), new Samples.Replacing())) {
      Plain holder = holding(shared);
      holder.right = closed(shared);

      Plain copy = copier.copy(holder);

      assertThat(((AtomicReferenceArray<?>) copy.right).get(0)).isSameAs(copy.left);
    }
  }

  @Test
  void aHookInsideACycleSeesWhatItWouldInAStream() {
    var hooked = new Samples.Rebuilding();
    Object[] array = {"read before the hook", hooked};
    hooked.left = array;

    assertThat(((Samples.Rebuilding) copier.copy(array)[1]).seen).startsWith("sees 1");
  }

  @Test
  void aViewKeepsTheTypeOfItsArray() {
    List<Object> copy = copier.copy(Arrays.<Object>asList((Object[]) new String[] {"a"}));

    assertThatThrownBy(() -> copy.set(0, 1)).isInstanceOf(ArrayStoreException.class);
  }

  @Test
  void aViewOfAListThatReplacesItselfViewsTheReplacement() {
    var list = new ReplacingList();
    Plain holder = holding(list);
    holder.right = Collections.unmodifiableList(list);

    Plain copy = copier.copy(holder);
    ((List<?>) copy.left).clear();

    assertThat((List<?>) copy.right).isEmpty();
  }

  @Test
  void aClassThatCannotBeLinkedIsRefused() {
    assertThatThrownBy(() -> copier.freeze(new Unlinkable()))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("orders", "Unlinkable", "com/example/Missing");
  }

  @Test
  void aSerializableLambdaIsCopied() {
    int[] captured = {1};
    IntSupplier copy = copier.copy((IntSupplier & Serializable) () -> captured[0]);
    captured[0] = 2;

    assertThat(copy.getAsInt()).isEqualTo(1);
  }

  @Test
  void aDeepDoublyLinkedChainIsCopied() {
    Plain head = new Plain();
    for (int i = 1; i < DEEP; i++) {
      Plain next = head;
      head = holding(next);
      next.right = head;
    }

    int length = 1;
    for (Plain link = copier.copy(head); link.left instanceof Plain next; link = next) {
      length += next.right == link ? 1 : 0;
    }

    assertThat(length).isEqualTo(DEEP);
  }

  @Test
  void deepChainsOfRecordsAndListsAreCopied() {
    Object chain = chain(inner -> new Pair(new ArrayList<>(List.of(inner)), 0, null));

    int length = 0;
    for (Object link = copier.copy(chain); link instanceof Pair pair; length++) {
      link = ((List<?>) pair.second()).get(0);
    }

    assertThat(length).isEqualTo(DEEP);
  }

  @Test
  void aChainTooDeepForItsHooksIsRefused() {
    Object chain = chain(ByValueTest::writing);

    assertThatThrownBy(() -> copier.freeze(chain))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("orders", "nested too deeply", "a.setting");
  }

  @Test
  void anUnserializableValueIsRefusedWithTheCacheTheClassAndTheSetting() {
    assertThatThrownBy(() -> copier.freeze(Optional.of(1)))
        .isInstanceOf(CacheException.class)
        .hasCauseInstanceOf(NotSerializableException.class)
        .hasMessage(
            "Cache 'orders' cannot copy the value, a java.util.Optional: java.util.Optional is not"
                + " serializable. Make it Serializable, or add this line to the settings:"
                + " a.setting = false");
  }

  @Test
  void anUnserializablePartIsNamedBesideItsHolder() {
    assertThatThrownBy(() -> copier.copy(holding(List.of(new Samples.UnserializableBase()))))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("orders", "the key", "Plain", "UnserializableBase");
  }

  @Test
  void aValueThatCannotBeReadBackIsRefusedWhenItIsWritten() {
    assertThatThrownBy(() -> copier.freeze(holding(new Unconstructible())))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("orders", "Unconstructible", "no valid constructor");
    assertThatThrownBy(() -> copier.freeze(new Vanishing()))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("Vanishing", "gives null");
  }

  @Test
  void aHookThatStartsToFailLaterFailsTheRead() {
    Object frozen = copier.freeze(new Moody());
    Moody.REFUSING.set(true);
    try {
      assertThatThrownBy(() -> copier.thaw(frozen))
          .isInstanceOf(CacheException.class)
          .hasMessageContainingAll("orders", "not now")
          .hasCauseInstanceOf(InvalidObjectException.class);
    } finally {
      Moody.REFUSING.remove();
    }
  }

  @Test
  void aHookThatSwallowsExceptionsStillGetsARealStream() {
    assertThat(copier.copy(new Validating()).validated).isTrue();
  }

  @Test
  void aHookThatNeedsARealStreamIsNotCutShortOnTheCallersObject() {
    var outer = new Swapping(new Swapping(null));

    Swapping copy = copier.copy(outer);

    assertThat(List.of(outer.state, outer.inner.state)).containsOnly("usual");
    assertThat(List.of(copy.state, copy.inner.state)).containsOnly("for the stream");
  }

  @Test
  void everyFallbackIsLoggedOnceWithItsClass() {
    List<String> lines = new ArrayList<>();
    Logger logger = Logger.getLogger("dev.recency.jcache.copying");
    logger.setLevel(Level.FINE);
    logger.setFilter(line -> !lines.add(line.getMessage()));
    Plain inRecord = new Plain();
    inRecord.left = new Pair(inRecord, 0, null);
    try {
      for (int round = 0; round < 2; round++) {
        copier.freeze(holding(closed(null)));
        copier.freeze(holding(new Samples.Unsharing()));
        copier.freeze(new Validating());
        copier.freeze(inRecord.left);
      }
    } finally {
      logger.setFilter(null);
      logger.setLevel(null);
    }
    assertThat(lines)
        .allMatch(line -> line.contains("'orders'"))
        .satisfiesExactly(
            line -> assertThat(line).contains("AtomicReferenceArray"),
            line -> assertThat(line).contains("Unsharing", "unshared"),
            line -> assertThat(line).contains("Validating", "validation"),
            line -> assertThat(line).contains("Pair", "reached from"));
  }

  @Test
  void manyThreadsThawOneFrozenForm() throws Exception {
    Plain value = holding(new Samples.Rebuilding());
    value.right = new Object[] {value, new Samples.Writing(), new Timestamp(1)};
    String expected = new Description(Samples.serializedCopy(value)).text();
    Object frozen = copier.freeze(value);

    assertThat(
            IntStream.range(0, 2000)
                .parallel()
                .mapToObj(i -> new Description(copier.thaw(frozen)).text()))
        .containsOnly(expected);
  }

  private static Plain parentOfChildrenInASet() {
    Set<Plain> children = new HashSet<>();
    Plain parent = holding(children);
    children.add(holding(parent));
    return parent;
  }

  private static Plain holding(Object part) {
    var holder = new Plain();
    holder.left = part;
    return holder;
  }

  /** Only a real stream can copy this holder. */
  private static Object closed(Object part) {
    return new AtomicReferenceArray<>(new Object[] {part, null});
  }

  private static Object writing(Object part) {
    var holder = new Samples.Writing();
    holder.extra = part;
    return holder;
  }

  private static Object chain(UnaryOperator<Object> wrap) {
    Object chain = "end";
    for (int i = 0; i < DEEP; i++) {
      chain = wrap.apply(chain);
    }
    return chain;
  }

  static class NeedsAnArgument {
    final int argument;

    NeedsAnArgument(int argument) {
      this.argument = argument;
    }
  }

  static final class Unconstructible extends NeedsAnArgument implements Serializable {
    Unconstructible() {
      super(1);
    }
  }

  static final class ReplacingList extends AbstractList<String> implements Serializable {
    @Override
    public String get(int index) {
      return "only";
    }

    @Override
    public int size() {
      return 1;
    }

    private Object writeReplace() {
      return new ArrayList<>(this);
    }
  }

  static final class Unlinkable implements Serializable {
    private Object readResolve() {
      throw new NoClassDefFoundError("com/example/Missing");
    }
  }

  static final class Vanishing implements Serializable {
    private Object readResolve() {
      return null;
    }
  }

  static final class Moody implements Serializable {
    static final ThreadLocal<Boolean> REFUSING = ThreadLocal.withInitial(() -> false);

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      if (REFUSING.get()) {
        throw new InvalidObjectException("not now");
      }
    }
  }

  static final class Validating implements Serializable {
    transient boolean validated;

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      try {
        in.registerValidation(() -> validated = true, 0);
      } catch (IOException swallowed) {
        validated = false;
      }
    }
  }

  /** Changes itself while it is written, as a calendar does. */
  static final class Swapping implements Serializable {
    final Swapping inner;
    String state = "usual";

    Swapping(Swapping inner) {
      this.inner = inner;
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
      state = "for the stream";
      out.defaultWriteObject();
      out.writeUnshared("extra");
      state = "usual";
    }
  }
}
