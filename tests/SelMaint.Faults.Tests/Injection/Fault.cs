namespace SelMaint.Faults.Tests.Injection;

/// <summary>Where something can go wrong.</summary>
internal enum Point
{
    Commit,
    Send,
    Acknowledgement,
    GrainCall,
    OutboundCall,
}

internal enum Fault
{
    OutageBeforeCommit,

    /// <summary>An error that the store does not take for an outage, and which counts against a message.</summary>
    ErrorBeforeCommit,
    CrashBeforeCommit,

    /// <summary>The commit holds, but its caller is told of an outage and its messages are not handed over.</summary>
    OutageAfterCommit,
    CrashAfterCommit,

    SendFails,

    /// <summary>The broker confirms the message, and loses it.</summary>
    SendLost,
    ConfirmLost,
    SendDoubled,
    SendOvertaken,
    CrashAfterSend,

    AcknowledgementLost,
    CrashBeforeAcknowledgement,

    AssetGrainLost,
    ComponentGrainLost,
    GrainAnswerLost,

    RequestRefused,

    /// <summary>It has no effect, which the caller cannot know.</summary>
    RequestLost,
    ReplyLost,
    CrashDuringCall,
}

/// <summary>A fault that is planted in the installation, to show that the run finds one.</summary>
internal enum Defect
{
    None,

    /// <summary>A commit whose caller does not learn of it drops its messages.</summary>
    MessagesDropped,

    /// <summary>A message's row is removed though the transaction that handled it failed.</summary>
    InboxCommittedApart,
}
