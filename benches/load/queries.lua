-- For wrk: asks /v1/plan for each row of a table of queries in turn.

local requests, position = {}, 0

function init(args)
  local columns
  for line in io.lines(args[1]) do
    local cells = {}
    for cell in (line:gsub("\r", "") .. ","):gmatch("([^,]*),") do cells[#cells + 1] = cell end
    if columns then
      local path = ("/v1/plan?from=$from_lat,$from_lon&to=$to_lat,$to_lon&depart=$depart")
        :gsub("%$([%a_]+)", function(name) return cells[columns[name]] end)
      requests[#requests + 1] = wrk.format("GET", path)
    else
      columns = {}
      for index, name in ipairs(cells) do columns[name] = index end
    end
  end
end

function request()
  position = position % #requests + 1
  return requests[position]
end
