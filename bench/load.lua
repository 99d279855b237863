-- Posts the lines of a file in turn. UNIQUE in a line becomes a value that never repeats.
local bodies, ready, sent, run = {}, {}, 0, nil
local threads = {}
failures = 0

function setup(thread)
  table.insert(threads, thread)
end

function init(args)
  wrk.method = "POST"
  wrk.headers["Content-Type"] = "application/json"
  wrk.headers["Authorization"] = "Bearer " .. args[2]
  run = args[3]
  for line in io.lines(args[1]) do
    table.insert(bodies, line)
    ready[#bodies] = not line:find("UNIQUE", 1, true) and wrk.format(nil, nil, nil, line)
  end
end

function request()
  sent = sent + 1
  local index = sent % #bodies + 1
  return ready[index] or wrk.format(nil, nil, nil, (bodies[index]:gsub("UNIQUE", run .. sent)))
end

function response(status, headers, body)
  -- A GraphQL error has a message, and so has a refusal.
  if status ~= 200 or body:find('"message":', 1, true) then
    failures = failures + 1
  end
end

function done(summary, latency)
  local errors = summary.errors
  local failed = threads[1]:get("failures") + errors.connect + errors.read + errors.write + errors.timeout
  io.write(string.format('\n{"rate": %f, "p99_ms": %f, "failures": %d}\n',
    summary.requests / summary.duration * 1e6, latency:percentile(99) / 1000, failed))
end
