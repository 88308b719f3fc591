package dev.outcry.matcher.ledger;

import dev.outcry.log.ListingCommands;
import dev.outcry.log.LogAmounts;
import dev.outcry.log.v1.ChannelPosition;
import dev.outcry.log.v1.Command;
import dev.outcry.log.v1.Move;
import dev.outcry.matcher.partition.RandomRequests;
import dev.outcry.matcher.partition.TestLog;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.MovementKind;
import java.math.BigInteger;
import java.util.Random;

/** Seeded commands of every kind that concerns money, each on a stream of its own. */
public final class RandomMoneyCommands {
  public static final String SYMBOL = "GOLD/USD";

  private final Random random;
  private final RandomRequests requests;
  private ChannelPosition credited = ChannelPosition.getDefaultInstance();
  private long streams;

  public RandomMoneyCommands(long seed) {
    random = new Random(seed);
    requests = new RandomRequests(random);
  }

  /** The fees have more places than an amount, so they are cut. */
  public static Command.Builder listing() {
    Instrument.Builder terms =
        Instrument.newBuilder().setSymbol(SYMBOL).setBase("GOLD").setQuote("USD");
    terms.setPriceScale(7).setQuantityScale(7).setMakerFeePpm(-133).setTakerFeePpm(2_777);
    return Command.newBuilder()
        .setSymbol(SYMBOL)
        .setListing(ListingCommands.of(terms.build(), false));
  }

  public Command.Builder next(long nowNs) {
    Command.Builder command = Command.newBuilder().setSolePartition(requests.oneIn(2));
    command.setStream(TestLog.STREAM.toBuilder().setNonce(--streams)).setNumber(1);
    String asset = requests.oneIn(2) ? "GOLD" : "USD";
    String account = requests.account();
    BigInteger amount =
        BigInteger.valueOf(1 + random.nextInt(9_000))
            .multiply(BigInteger.TEN.pow(asset.equals("USD") ? 4 : 9));
    switch (random.nextInt(20)) {
      case 0 ->
          command
              .setSymbol(SYMBOL)
              .getSetFeesBuilder()
              .setAccount(account)
              .getRatesBuilder()
              .setMakerFeePpm(random.nextInt(4_000) - 2_000)
              .setTakerFeePpm(random.nextInt(4_000));
      case 1 ->
          command.getSharesBuilder().addAccounts(account).setAsset(requests.oneIn(2) ? asset : "");
      case 2 ->
          command
              .getDebitBuilder()
              .setAccount(account)
              .setAsset(asset)
              .setDestination(1)
              .setAmount(LogAmounts.encode(amount));
      case 3 -> {
        Move move = MoveChannel.next(credited, RandomRequests.ACCOUNTS.get(0), amount);
        credited = move.getPosition();
        command.getCreditBuilder().setAsset("USD").setPeer(1).addMoves(move);
      }
      case 4 ->
          command
              .getConfirmBuilder()
              .setAsset("ODD")
              .getCreditedBuilder()
              .setMoves(random.nextInt(2));
      case 5 -> command.getPendingMovesBuilder().addExcept(random.nextInt(2));
      case 6 -> command.getLedgerBuilder().setSums(true);
      case 7 -> command.getHaltAssetBuilder().setAsset("ODD").setCause("of a test");
      case 8, 9, 10, 11, 12 -> {
        int kind = Math.max(1, random.nextInt(9) - 2);
        command
            .getMovementBuilder()
            .setScale(18)
            .getMovementBuilder()
            .setKindValue(kind)
            .setId("id" + random.nextInt(60))
            .setAsset(asset)
            .setAccount(account)
            .setToAccount(
                kind == MovementKind.MOVEMENT_KIND_TRANSFER_VALUE ? requests.account() : "")
            .setAmount(LogAmounts.format(amount));
      }
      default -> {
        for (int left = 1 + random.nextInt(5); left > 0; left--) {
          command.setSymbol(SYMBOL).getRequestsBuilder().addRequests(requests.next(nowNs));
        }
      }
    }
    return command;
  }
}
