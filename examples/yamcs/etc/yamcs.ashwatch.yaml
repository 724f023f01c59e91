# For: ashwatch serve SCENE --packets 10025 --playback 10026
mdb:
  - type: xtce
    spec: ashwatch.xml  # from: ashwatch dictionary SCENE

# The clock is the spacecraft's, since a scene has its own date and can be warped.
timeService:
  class: org.yamcs.time.SimulationTimeService

dataLinks:
  - name: live
    class: org.yamcs.tctm.TcpTcTmDataLink
    host: 127.0.0.1
    port: 10025
    tmStream: tm_realtime
    tcStream: tc_realtime
    updateSimulationTime: true
    packetPreprocessorClassName: org.yamcs.pus.PusPacketPreprocessor
    packetPreprocessorArgs: &telemetry
      errorDetection: &crc {type: CRC-16-CCIIT}  # so spelt
      timeEncoding: {type: CUC, epoch: UNIX, implicitPField: 0x2E}
    commandPostprocessorClassName: org.yamcs.pus.PusCommandPostprocessor
    commandPostprocessorArgs:
      errorDetection: *crc

  # Old frames go straight to the archive, so that they do not pass for the present.
  - name: playback
    class: org.yamcs.tctm.TcpTmDataLink
    host: 127.0.0.1
    port: 10026
    stream: tm_dump
    packetPreprocessorClassName: org.yamcs.pus.PusPacketPreprocessor
    packetPreprocessorArgs: *telemetry

streamConfig:
  tm: [{name: tm_realtime, processor: realtime}, {name: tm_dump}]
  tc: [{name: tc_realtime, processor: realtime}]
  cmdHist: [cmdhist_realtime]
  event: [events_realtime, events_dump]
  param: [sys_param]
  parameterAlarm: [alarms_realtime]

services:
  - class: org.yamcs.archive.XtceTmRecorder
  - class: org.yamcs.archive.CommandHistoryRecorder
  - class: org.yamcs.archive.EventRecorder
  - class: org.yamcs.archive.AlarmRecorder
  - class: org.yamcs.archive.ReplayServer
  - class: org.yamcs.pus.PusEventDecoder
    args: {eventIdParameter: /ashwatch/event_id, eventTemplateFile: etc/events.yaml, dumpStreams: [tm_dump]}
  - class: org.yamcs.ProcessorCreatorService
    args: {name: realtime, type: realtime}
  - class: org.yamcs.parameterarchive.ParameterArchive
