package dev.outcry.cli.history;

import dev.outcry.v1.LedgerEntry;
import dev.outcry.v1.LedgerEntryKind;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * One asset's part of a statement. The ledger comes with all assets mixed, and only one reading of
 * it is of one moment, so each asset's entries wait in a temporary file.
 */
final class AssetStatement implements Closeable {
  private final String asset;
  private final Map<LedgerEntryKind, BigDecimal> totals = new EnumMap<>(LedgerEntryKind.class);
  private final FileChannel file;
  private final OutputStream spool;
  private BigDecimal opening = BigDecimal.ZERO;

  AssetStatement(String asset) throws IOException {
    this.asset = asset;
    // On Unix the name is removed at once, so not even a killed process leaves the file behind.
    file =
        FileChannel.open(
            Files.createTempFile("outcry-statement", null),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    spool = new BufferedOutputStream(Channels.newOutputStream(file));
  }

  void addToOpening(BigDecimal amount) {
    opening = opening.add(amount);
  }

  void add(LedgerEntry entry) throws IOException {
    BigDecimal amount = new BigDecimal(entry.getAmount());
    if (entry.getKind() == LedgerEntryKind.LEDGER_ENTRY_KIND_OPENING) {
      addToOpening(amount);
      return;
    }
    entry.writeDelimitedTo(spool);
    if (amount.signum() != 0) {
      totals.merge(entry.getKind(), amount, BigDecimal::add);
    }
  }

  String asset() {
    return asset;
  }

  BigDecimal opening() {
    return opening;
  }

  /** Returns the sum of each kind of entry that has moved money. */
  Map<LedgerEntryKind, BigDecimal> totals() {
    return totals;
  }

  /** Its scale is the most decimal places of any amount here, since a sum keeps them all. */
  BigDecimal closing() {
    return totals.values().stream().reduce(opening, BigDecimal::add);
  }

  /** Passes each entry, with the balance after it. */
  void forEachEntry(BiConsumer<LedgerEntry, BigDecimal> action) throws IOException {
    spool.flush();
    InputStream in = new BufferedInputStream(Channels.newInputStream(file.position(0)));
    BigDecimal balance = opening;
    for (LedgerEntry entry = LedgerEntry.parseDelimitedFrom(in);
        entry != null;
        entry = LedgerEntry.parseDelimitedFrom(in)) {
      balance = balance.add(new BigDecimal(entry.getAmount()));
      action.accept(entry, balance);
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
