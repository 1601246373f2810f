#!/usr/bin/env lua
-- A little of everything in Lua 5.4.
local Queue = {}
Queue.__index = Queue
local LIMIT <const>, EPSILON = 0x10, 1.5e-3
--[==[ A long comment, with ]] inside
]==]
function Queue.new(...)
  local self = setmetatable({ first = 1, [0] = false; ... }, Queue)
  return self
end
function Queue:push(item, ...)
  if #self >= LIMIT and not self.grows then
    error("full: " .. tostring(#self) .. '\x21\33\u{21}\z
      ')
  elseif item == nil or item ~= item then
    return nil, [[no item]]
  else
    self[#self + 1] = item
  end
end
local function drain(queue)
  for index = #queue, 1, -1 do
    local file <close> = nil
    if queue[index] < EPSILON then goto skip end
    queue.log:write "item":flush { index }
    ::skip::
  end
  for key, value in pairs(queue) do
    print(key, -value ^ 2 // 3 % 4, ~key << 1 >> 2 & 3 | 4 ~ 0xA.8p1)
  end
  repeat
    local done = table.remove(queue) == nil
  until done
  while true do
    do break end
  end
end
Queue.new().first, Queue.count = 2, .5;
(drain or print)(Queue.new(function(a, b)
  return a * b / 2 <= 1
end))
return Queue
