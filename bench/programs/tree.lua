-- The twin of tree.intj.
---@alias Node {key: integer, left: Node?, right: Node?}

---@param key integer
---@param node Node?
---@return Node
local function insert(key, node)
  if not node then return {key = key} end
  local here = node.key
  if key < here then return {key = here, left = insert(key, node.left), right = node.right} end
  if key > here then return {key = here, left = node.left, right = insert(key, node.right)} end
  return node
end

---@param node Node?
---@return integer
local function height(node)
  if not node then return 0 end
  return 1 + math.max(height(node.left), height(node.right))
end

local total = 0
for seed = 0, 39 do
  local root ---@type Node?
  for i = 0, 4999 do root = insert((i + seed) * i * 7919 % 10007, root) end
  total = total + height(root)
end
print(total)
