-- The twin of evaluate.intj.

---@class Expression
---@field kind string
---@field value integer?
---@field name string?
---@field left Expression?
---@field right Expression?
---@field test Expression?
---@field yes Expression?
---@field no Expression?

---@param depth integer
---@param seed integer
---@return Expression
local function grow(depth, seed)
  local kind = seed % 3
  if depth == 0 then
    if kind == 0 then return { kind = "number", value = seed % 10 } end
    return { kind = "variable", name = kind == 1 and "x" or "y" }
  end
  local first = grow(depth - 1, (seed * 31 + 7) % 1009)
  local second = grow(depth - 1, (seed * 17 + 3) % 1009)
  if kind == 0 then return { kind = "add", left = first, right = second } end
  if kind == 1 then return { kind = "multiply", left = first, right = second } end
  return { kind = "choose", test = grow(0, seed + depth), yes = first, no = second }
end

---@param node Expression
---@param scope table<string, integer>
---@return integer
local function evaluate(node, scope)
  local kind = node.kind
  if kind == "number" then return node.value end
  if kind == "variable" then return scope[node.name] end
  if kind == "choose" then
    return evaluate(evaluate(node.test, scope) > 4 and node.yes or node.no --[[@as Expression]], scope)
  end
  local left, right = evaluate(node.left, scope), evaluate(node.right, scope)
  return (kind == "add" and left + right or left * right) % 10007
end

local formula = grow(10, 4)
local total = 0
for n = 0, 19999 do total = total + evaluate(formula, { x = n % 10, y = n % 7 }) end
print(total)
