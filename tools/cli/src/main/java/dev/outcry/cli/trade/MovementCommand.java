package dev.outcry.cli.trade;

import dev.outcry.cli.Failure;
import dev.outcry.cli.TypedOnly;
import dev.outcry.client.OutcryClient;
import dev.outcry.client.Treasury;
import dev.outcry.v1.Movement;
import dev.outcry.v1.MovementKind;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.SubmitMovementResponse;
import dev.outcry.wire.Amounts;
import dev.outcry.wire.Printable;
import java.math.BigDecimal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Makes one movement of money: into, out of or within the exchange. */
public abstract class MovementCommand extends ExchangeCommand {
  /** Under a leftover OUTCRY_ID, a second deposit of the same amount would pass for a repeat. */
  @TypedOnly
  @Option(
      names = "--id",
      required = true,
      paramLabel = "ID",
      description =
          "Your name for the movement, unique in its asset for ever, which makes the command safe to repeat. OUTCRY_ID is not read.")
  private String id = "";

  MovementCommand() {}

  /** Returns the movement, but for its id. */
  abstract Movement.Builder terms();

  @Override
  final void run(OutcryClient client) {
    Movement movement = terms().setId(id).build();
    SubmitMovementResponse result = client.treasury().submit(movement);
    RejectReason reason = result.getRejectReason();
    if (reason != RejectReason.REJECT_REASON_UNSPECIFIED) {
      throw Failure.failed(
          Words.rejection(reason, Treasury.explain(movement, result) + advice(result)));
    }
    print(result.getRepeated() ? "already done: " + describe(movement) : describe(movement));
  }

  /** A refusal for lack of money uses up the id, and a repeat of it quotes the old amounts. */
  private static String advice(SubmitMovementResponse refusal) {
    if (refusal.getRepeated()) {
      return " That was the first answer to this id: to try again, use a new one.";
    }
    return refusal.getRejectReason() == RejectReason.REJECT_REASON_INSUFFICIENT_FUNDS
        ? " To try again, use a new id."
        : "";
  }

  private static String describe(Movement movement) {
    String asset = movement.getAsset();
    String money = movement.getAmount() + " " + asset;
    String account = movement.getAccount();
    String done =
        switch (movement.getKind()) {
          case MOVEMENT_KIND_DEPOSIT -> "deposited " + money + " to " + account;
          case MOVEMENT_KIND_WITHDRAWAL -> "withdrew " + money + " from " + account;
          case MOVEMENT_KIND_TRANSFER ->
              "transferred " + money + " from " + account + " to " + movement.getToAccount();
          case MOVEMENT_KIND_PENDING_WITHDRAWAL ->
              "held " + money + " of " + account + " for a withdrawal";
          case MOVEMENT_KIND_CONFIRM_WITHDRAWAL -> "confirmed the withdrawal of " + asset;
          case MOVEMENT_KIND_VOID_WITHDRAWAL -> "voided the withdrawal of " + asset;
          default -> throw new IllegalArgumentException("no command makes " + movement.getKind());
        };
    return done + " (id " + Printable.escape(movement.getId()) + ")";
  }

  @Command(
      name = "deposit",
      description = "Add to an account's free money.",
      footer = "%nExample: outcry deposit ann USD 1000 --id wire-1")
  public static final class Deposit extends MovementCommand {
    @Mixin private AccountAmount money;

    @Override
    Movement.Builder terms() {
      return money.movement(MovementKind.MOVEMENT_KIND_DEPOSIT);
    }
  }

  @Command(
      name = "withdraw",
      description = "Take free money out of an account.",
      footer = "%nExample: outcry withdraw ann USD 250.50 --id out-1")
  public static final class Withdraw extends MovementCommand {
    @Mixin private AccountAmount money;

    @TypedOnly
    @Option(
        names = "--pending",
        description =
            "Only hold the money, until 'confirm' or 'void' is given the same id. OUTCRY_PENDING is not read.")
    private boolean pending;

    @Override
    Movement.Builder terms() {
      return money.movement(
          pending
              ? MovementKind.MOVEMENT_KIND_PENDING_WITHDRAWAL
              : MovementKind.MOVEMENT_KIND_WITHDRAWAL);
    }
  }

  @Command(
      name = "transfer",
      description = "Give one account's free money to another.",
      footer = "%nExample: outcry transfer ann USD 40 --to bob --id gift-1")
  public static final class Transfer extends MovementCommand {
    @Mixin private AccountAmount money;

    @TypedOnly
    @Option(
        names = "--to",
        required = true,
        paramLabel = "ACCOUNT",
        converter = Arguments.HolderName.class,
        description = "The account that gets the money. OUTCRY_TO is not read.")
    private String to = "";

    @Override
    Movement.Builder terms() {
      return money.movement(MovementKind.MOVEMENT_KIND_TRANSFER).setToAccount(to);
    }
  }

  @Command(
      name = "confirm",
      description = "Complete a pending withdrawal, which takes its money out.",
      footer = "%nExample: outcry confirm USD --id out-1")
  public static final class ConfirmWithdrawal extends EndWithdrawal {
    ConfirmWithdrawal() {
      super(MovementKind.MOVEMENT_KIND_CONFIRM_WITHDRAWAL);
    }
  }

  @Command(
      name = "void",
      description = "Call off a pending withdrawal, which frees its money.",
      footer = "%nExample: outcry void USD --id out-1")
  public static final class VoidWithdrawal extends EndWithdrawal {
    VoidWithdrawal() {
      super(MovementKind.MOVEMENT_KIND_VOID_WITHDRAWAL);
    }
  }

  abstract static class EndWithdrawal extends MovementCommand {
    private final MovementKind kind;

    @Parameters(
        index = "0",
        paramLabel = "ASSET",
        converter = Arguments.AssetCode.class,
        description = "The asset of the withdrawal that --id names.")
    private String asset = "";

    EndWithdrawal(MovementKind kind) {
      this.kind = kind;
    }

    @Override
    final Movement.Builder terms() {
      return Movement.newBuilder().setKind(kind).setAsset(asset);
    }
  }

  private static final class AccountAmount {
    @Parameters(
        index = "0",
        paramLabel = "ACCOUNT",
        converter = Arguments.HolderName.class,
        description = "The account, or _fees for the venue's own.")
    private String account = "";

    @Parameters(
        index = "1",
        paramLabel = "ASSET",
        converter = Arguments.AssetCode.class,
        description = "The asset, such as USD.")
    private String asset = "";

    @Parameters(index = "2", paramLabel = "AMOUNT", description = "How much, such as 1002.50.")
    private BigDecimal amount = BigDecimal.ZERO;

    Movement.Builder movement(MovementKind kind) {
      Movement.Builder movement = Movement.newBuilder().setKind(kind).setAccount(account);
      return movement.setAsset(asset).setAmount(Amounts.format(amount));
    }
  }
}
