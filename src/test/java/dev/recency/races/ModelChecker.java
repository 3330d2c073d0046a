package dev.recency.races;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import dev.recency.core.Counters;
import dev.recency.core.Rig;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import net.bytebuddy.agent.ByteBuddyAgent;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.jvm.agent.InstrumentationMode;
import org.jetbrains.lincheck.jvm.agent.LincheckInstrumentation;

/** Lincheck, set up for this library. Its tests carry the {@link #TAG} and get their own JVM. */
public final class ModelChecker {
  public static final String TAG = "lincheck";

  /** Lincheck tries all schedules with one preemption before any with two, and so on. */
  static final int SCHEDULES = Integer.getInteger("races.schedules", 100);

  /** No loop that ends by itself is this long; one that is counts as a hang. */
  private static final int LONGEST_LOOP = 1_000;

  /** Only for a hang that Lincheck cannot see, so it can allow for a starved machine. */
  private static final long TIMEOUT_MILLIS = 300_000;

  /** One thread at a time uses these, and Lincheck, which uses them too, is faster without. */
  private static final List<Class<?>> UNINSTRUMENTED =
      List.of(
          ArrayDeque.class,
          ArrayList.class,
          HashMap.class,
          HashSet.class,
          LinkedHashMap.class,
          LinkedHashSet.class);

  /** The JDK's concurrent collections are trusted: a switch may come before a call, not in it. */
  private static final Set<String> TRUSTED =
      Set.of(
          "java.util.concurrent.ConcurrentHashMap", "java.util.concurrent.ConcurrentLinkedQueue");

  static {
    // Left to itself, Lincheck instruments and restores every class for every test.
    LincheckInstrumentation.INSTANCE.attachJavaAgentStatically(ByteBuddyAgent.install());
    LincheckInstrumentation.INSTANCE.install(InstrumentationMode.MODEL_CHECKING);
    for (Class<?> type : UNINSTRUMENTED) {
      for (Class<?> part : type.getNestMembers()) {
        LincheckInstrumentation.INSTANCE.getInstrumentedClasses().add(part.getName());
      }
    }
    Rig.stopPolling();
  }

  private ModelChecker() {}

  static ModelCheckingOptions options(int schedules) {
    return new ModelCheckingOptions()
        .invocationsPerIteration(schedules)
        .invocationTimeout$lincheck(TIMEOUT_MILLIS)
        .loopIterationsBeforeThreadSwitch(LONGEST_LOOP / 5)
        .loopBound(LONGEST_LOOP + 1)
        .enableAwaitLoopsAnalysis(false)
        // The tests' own bookkeeping, and what cannot affect another thread.
        .addGuarantee(forClasses(History.class.getName()).allMethods().ignore())
        .addGuarantee(
            forClasses(Counters.class.getName()).methods(name -> !name.equals("timeLoad")).ignore())
        .addGuarantee(forClasses(TRUSTED::contains).allMethods().treatAsAtomic())
        // A parked thread is then blocked, rather than woken spuriously, which would hide a hang.
        .addGuarantee(forClasses("dev.recency.core.keys.Waiter").methods("park").mute$lincheck())
        // A spin that no other thread interrupts is the same as one look.
        .addGuarantee(forClasses("dev.recency.core.keys.Waiter").methods("spin").ignore())
        .addGuarantee(forClasses("dev.recency.core.eviction.Overlap").methods("findProof").ignore())
        // Only the lock's holder walks the tree, and others read just one leaf of it.
        .addGuarantee(forClasses("dev.recency.core.support.MinTree").methods("set").treatAsAtomic())
        .addGuarantee(forClasses(ModelChecker.class.getName()).methods("unwatched").ignore());
  }

  /** Runs a step at full speed, with no switch of threads inside it. */
  static void unwatched(Runnable step) {
    step.run();
  }
}
