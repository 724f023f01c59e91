# The Yamcs server. It has no login, so its pages are for this computer alone.
instances: [ashwatch]
dataDir: yamcs-data
secretKey: only-for-rehearsal

services:
  - class: org.yamcs.http.HttpServer
    args:
      address: 127.0.0.1
      port: 8090
