-- The twin of integrate.intj.

---@alias Function fun(x: number): number

---@param outer Function
---@param inner Function
---@return Function
local function compose(outer, inner)
  return function(x) return outer(inner(x)) end
end

---@param slope number
---@return Function
local function line(slope)
  return function(x) return 1 + slope * x end
end

---@param f Function
---@param from number
---@param to number
---@param parts integer
---@return number
local function simpson(f, from, to, parts)
  local width, total = (to - from) / parts, 0
  for part = 0, parts - 1 do
    local left = from + part * width
    total = total + (f(left) + (4 * f(left + width / 2) + f(left + width)))
  end
  return width / 6 * total
end

local areas = 0
for slope = 1, 200 do
  areas = areas + simpson(compose(math.sqrt, compose(function(x) return x * x + 1 end, line(slope))), 0, 2, 10000)
end
print(math.floor(areas + 0.5))
