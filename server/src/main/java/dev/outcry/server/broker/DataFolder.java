package dev.outcry.server.broker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.outcry.journal.JournalException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.UUID;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.EligibleLeaderReplicasVersion;
import org.apache.kafka.server.common.MetadataVersion;

/** A broker's folder, held by a lock that the operating system drops when the process dies. */
final class DataFolder implements AutoCloseable {
  private static final String LOGS = "kafka";
  private static final String IDENTITY = "meta.properties";

  private final Path logs;
  private final FileChannel lock;

  private DataFolder(Path logs, FileChannel lock) {
    this.logs = logs;
    this.lock = lock;
  }

  /** Fails unless a broker has formatted the folder, and was not a member of a cluster. */
  static void requireStandalone(Path folder) {
    var stored = new Properties();
    try (InputStream in = Files.newInputStream(folder.resolve(LOGS).resolve(IDENTITY))) {
      stored.load(in);
      // One member's data may be stale, and writing to it alone would split it from the others.
      if (isNameBased(Uuid.fromString(stored.getProperty("cluster.id", "")))) {
        throw new JournalException(
            "the data folder %s is one broker of a cluster: start the brokers and give --kafka"
                .formatted(folder));
      }
    } catch (AccessDeniedException e) {
      throw unusable(folder, "permission denied");
    } catch (IOException | IllegalArgumentException e) {
      throw new JournalException("the data folder " + folder + " holds no exchange");
    }
  }

  /** Creates the folder if it is missing. If it is in use, the error ends with the advice. */
  static DataFolder lock(Path folder, String advice) {
    // Kafka would read it as a list of folders.
    if (folder.toAbsolutePath().toString().contains(",")) {
      throw unusable(folder.toAbsolutePath(), "Kafka allows no comma in its path");
    }
    try {
      Files.createDirectories(folder);
      FileChannel lock = FileChannel.open(folder.resolve("outcry.lock"), CREATE, WRITE);
      if (!tryLock(lock)) {
        lock.close();
        throw new JournalException(
            "the data folder " + folder + " is in use by another Outcry: " + advice);
      }
      return new DataFolder(folder.resolve(LOGS), lock);
    } catch (FileAlreadyExistsException e) {
      throw unusable(folder, "it is not a folder");
    } catch (AccessDeniedException e) {
      throw unusable(folder, "permission denied");
    } catch (IOException e) {
      throw unusable(folder, String.valueOf(e.getMessage()));
    }
  }

  private static boolean tryLock(FileChannel file) throws IOException {
    try {
      return file.tryLock() != null;
    } catch (OverlappingFileLockException heldByThisProcess) {
      return false;
    }
  }

  private static JournalException unusable(Path folder, String cause) {
    return new JournalException("cannot keep data in " + folder + ": " + cause);
  }

  Path logs() {
    return logs;
  }

  void formatIfNew(BrokerSettings settings) throws Exception {
    if (Files.exists(logs.resolve(IDENTITY))) {
      return;
    }
    String directory = logs.toAbsolutePath().toString();
    var formatter =
        new Formatter()
            .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
            .setNodeId(settings.nodeId())
            .setClusterId(clusterId(settings).toString())
            .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
            .setControllerListenerName(BrokerConfig.CONTROLLER_LISTENER)
            .setMetadataLogDirectory(directory)
            .addDirectory(directory);
    if (settings.isAlone()) {
      // Keeps the only replica in sync through a crash, so that it leads again with no election.
      formatter.setFeatureLevel(EligibleLeaderReplicasVersion.FEATURE_NAME, (short) 0);
    }
    formatter.run();
  }

  /** Members agree on an id without talking, since they all have the same list of controllers. */
  private static Uuid clusterId(BrokerSettings settings) {
    if (settings.isAlone()) {
      return Uuid.randomUuid();
    }
    UUID id = UUID.nameUUIDFromBytes(String.join(",", settings.controllers()).getBytes(UTF_8));
    return new Uuid(id.getMostSignificantBits(), id.getLeastSignificantBits());
  }

  /** Tells the two kinds of {@link #clusterId} apart by the UUID's version. */
  private static boolean isNameBased(Uuid id) {
    return new UUID(id.getMostSignificantBits(), id.getLeastSignificantBits()).version() == 3;
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
