package dev.recency.model;

import java.io.Serializable;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** A cache's settings and a sequence of steps, all drawn from one seed. Times are in seconds. */
record Scenario(
    long capacity,
    long maxWeight,
    long afterWrite,
    long afterAccess,
    long refreshAfter,
    boolean listens,
    boolean curve,
    List<Step> steps) {

  static final long OFF = Long.MAX_VALUE;

  /** A key whose hash is its own to choose, so that some scenarios flood the table. */
  record TestKey(int id, int hash) implements Serializable {
    @Override
    public boolean equals(Object other) {
      return other instanceof TestKey that && id == that.id;
    }

    @Override
    public int hashCode() {
      return hash;
    }

    @Override
    public String toString() {
      return "k" + id;
    }
  }

  /** What a step does, and how often. A face skips or adapts what it lacks. */
  enum Op {
    GET(20),
    LOAD(8),
    PUT(30),
    PUT_WITH_LIFETIME(4),
    GET_AND_PUT(4),
    PUT_IF_ABSENT(4),
    REPLACE(3),
    REPLACE_IF_EQUAL(3),
    REMOVE(4),
    REMOVE_IF_EQUAL(2),
    INCREMENT(4),
    PEEK(4),
    ELDEST(2),
    POLL_ELDEST(2),
    ADVANCE_CLOCK(3),
    RUN_RELOADS(2),
    COMPARE(4),
    RESIZE(0),
    CLEAR(0);

    private final int share;

    Op(int share) {
      this.share = share;
    }
  }

  record Step(Op op, TestKey key, int value, int amount) {}

  static long weigh(int value) {
    return value % 10 == 0 ? value : value % 4;
  }

  static Scenario from(long seed) {
    Random random = new Random(seed);
    int keys = pick(random, 4, 12, 60, 400);
    int hashes = pick(random, 1, 7, keys, keys, keys);
    List<Op> ops =
        Stream.of(Op.values()).flatMap(op -> Stream.generate(() -> op).limit(op.share)).toList();
    List<Step> steps =
        Stream.generate(
                () -> {
                  Op op = ops.get(random.nextInt(ops.size()));
                  if (random.nextInt(keys * 3 + 30) == 0) {
                    op = random.nextInt(3) == 0 ? Op.CLEAR : Op.RESIZE;
                  }
                  int id = random.nextInt(keys);
                  int amount = random.nextInt(op == Op.RESIZE ? pick(random, 3, keys) : 6);
                  return new Step(op, new TestKey(id, id % hashes), random.nextInt(31), amount);
                })
            .limit(200 + keys * 6L)
            .toList();
    return new Scenario(
        random.nextInt(5) == 0 ? OFF : random.nextInt(keys),
        sometimes(random, keys * 2),
        sometimes(random, 20 + keys / 4),
        sometimes(random, 20 + keys / 4),
        sometimes(random, 8),
        random.nextBoolean(),
        random.nextInt(8) == 0,
        steps);
  }

  private static long sometimes(Random random, int bound) {
    return random.nextInt(3) == 0 ? random.nextInt(bound) : OFF;
  }

  private static int pick(Random random, int... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
