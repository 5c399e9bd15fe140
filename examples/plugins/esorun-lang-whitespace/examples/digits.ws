(Reads_a_number_and_prints_it_in_binary)push_0    
readn	
		push_0    
retrieve			call_binary
 	 
push_10   	 	 
printc	
  end


label_binary
   
dup 
 push_2   	 
mod	 		swap 
	push_2   	 
div	 	 dup 
 jz_first
	 	
call_binary
 	 
printn	
 	ret
	
label_first
  	
drop 

printn	
 	ret
	
