# The live processor, and those through which Yamcs reads its archive.
realtime:
  services:
    - class: org.yamcs.StreamTmPacketProvider
    - class: org.yamcs.StreamTcCommandReleaser
  config:
    subscribeAll: true
    alarm: {parameterCheck: true, parameterServer: enabled}

Archive: &replay
  services:
    - class: org.yamcs.tctm.ReplayService

ArchiveRetrieval: *replay
ParameterArchive: *replay
